;;; SRFI 16: procedures of variable arity.

(library (schorl srfi 16)
  (export case-lambda)
  (import (schorl syntax)))
