;;; SRFI 8: binding to multiple values.

(library (schorl srfi 8)
  (export receive)
  (import (schorl syntax))

  (define-syntax receive
    (syntax-rules ()
      ((_ formals producer body more ...)
       (let-values ((formals producer)) body more ...)))))
