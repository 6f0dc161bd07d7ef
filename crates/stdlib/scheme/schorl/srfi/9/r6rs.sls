;;; SRFI 9 for R6RS programs. A field that the constructor does not set starts as
;;; the unspecified value, as it does on Chez.

(library (schorl srfi 9 r6rs)
  (export define-record-type)
  (import (except (schorl syntax) define-record-type) (schorl primitives)
          (schorl lists) (schorl syntax-case))

  (define-syntax define-record-type
    (lambda (form)
      (define (among? names)
        (lambda (name) (exists (lambda (other) (bound-identifier=? name other)) names)))
      (syntax-case form ()
        ((_ type (make argument ...) is? (field . procedures) ...)
         (and (for-all identifier? #'(argument ... field ...))
              (for-all (among? #'(field ...)) #'(argument ...))
              (not (for-all (among? #'(argument ...)) #'(field ...))))
         (with-syntax (((unset ...) (remp (among? #'(argument ...)) #'(field ...))))
           #'(begin
               (r7rs:define-record-type type (make-whole field ...) is?
                 (field . procedures) ...)
               (define (make argument ...)
                 (let ((unset (if #f #f)) ...)
                   (make-whole field ...))))))
        ((_ . parts) #'(r7rs:define-record-type . parts))))))
