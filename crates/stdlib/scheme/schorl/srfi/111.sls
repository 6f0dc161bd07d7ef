;;; SRFI 111: boxes.

(library (schorl srfi 111)
  (export box box? unbox set-box!)
  (import (schorl primitives)))
