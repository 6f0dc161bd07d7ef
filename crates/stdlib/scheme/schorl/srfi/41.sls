;;; SRFI 41: streams.

(library (schorl srfi 41)
  (export)
  (import (schorl syntax))

  (export (import (schorl srfi 41 primitive) (schorl srfi 41 derived))))
