;;; SRFI 11: syntax for receiving multiple values.

(library (schorl srfi 11)
  (export let-values let*-values)
  (import (schorl syntax)))
