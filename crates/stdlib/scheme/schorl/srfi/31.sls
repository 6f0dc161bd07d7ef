;;; SRFI 31: recursive evaluation.

(library (schorl srfi 31)
  (export rec)
  (import (schorl syntax))

  (define-syntax rec
    (syntax-rules ()
      ((_ (name . formals) body more ...)
       (rec name (lambda formals body more ...)))
      ((_ name value)
       (letrec ((name value)) name)))))
