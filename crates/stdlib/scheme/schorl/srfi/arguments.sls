;;; Optional arguments and common checks, for the libraries of the SRFIs.

(library (schorl srfi arguments)
  (export define-optional check-procedures check-count
          checked-string-length checked-vector-length)
  (import (schorl syntax) (schorl primitives) (schorl check))

  ;; A default may use the arguments before it.
  (define-syntax define-optional
    (syntax-rules ()
      ((_ (name required ...) optionals body ...)
       (gather-clauses name (required ...) optionals () (body ...)))))

  (define-syntax gather-clauses
    (syntax-rules ()
      ((_ name (given ...) () (clause ...) (body ...))
       (define name (case-lambda clause ... ((given ...) body ...))))
      ((_ name (given ...) ((optional default) more ...) (clause ...) body)
       (gather-clauses name (given ... optional) (more ...)
                       (clause ... ((given ...) (name given ... default)))
                       body))))

  (define-syntax check-procedures
    (syntax-rules ()
      ((_ who value ...)
       (begin (check who (procedure? value) "a procedure" value) ...))))

  (define-syntax check-count
    (syntax-rules ()
      ((_ who count)
       (check who (and (fixnum? count) (fx>=? count 0))
              "a non-negative fixnum" count))))

  (define-syntax checked-string-length
    (syntax-rules ()
      ((_ who string)
       (begin
         (check who (string? string) "a string" string)
         (string-length string)))))

  (define-syntax checked-vector-length
    (syntax-rules ()
      ((_ who vector)
       (begin
         (check who (vector? vector) "a vector" vector)
         (vector-length vector))))))
