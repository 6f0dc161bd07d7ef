(library (lib shapes)
  (export area scale make-circle circle-radius twice)
  (import (rnrs))

  (define-record-type circle (fields radius))
  (define (area circle) (* 3 (circle-radius circle) (circle-radius circle)))
  (define scale (case-lambda ((x) x) ((x factor . more) (* x factor))))

  (define (repeat thunk) (thunk) (thunk))
  (define-syntax twice
    (syntax-rules ()
      ((_ form) (repeat (lambda () form))))))
