;;; SRFI 23: error reporting.

(library (schorl srfi 23)
  (export (rename (r7rs:error error)))
  (import (schorl exceptions)))
