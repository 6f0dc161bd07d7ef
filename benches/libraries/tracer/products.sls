;;; Products of two vectors.

(library (tracer products)
  (export dot cross)
  (import (rnrs) (tracer vectors))

  (define (dot a b)
    (fl+ (fl* (vec-x a) (vec-x b)) (fl* (vec-y a) (vec-y b)) (fl* (vec-z a) (vec-z b))))

  (define (cross a b)
    (make-vec (fl- (fl* (vec-y a) (vec-z b)) (fl* (vec-z a) (vec-y b)))
              (fl- (fl* (vec-z a) (vec-x b)) (fl* (vec-x a) (vec-z b)))
              (fl- (fl* (vec-x a) (vec-y b)) (fl* (vec-y a) (vec-x b))))))
