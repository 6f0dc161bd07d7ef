;;; A ray tracer in 25 small libraries, for `cargo xtask libraries`. To make one
;;; file of it, that joins what follows the imports of each, so no two may
;;; define the same name.

(import (rnrs) (tracer pictures) (tracer stage))

(display (picture-checksum stage viewpoint (string->number (cadr (command-line)))))
(newline)
