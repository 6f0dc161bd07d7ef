;;; Linear operations on vectors.

(library (tracer sums)
  (export vec+ vec- vec-scale)
  (import (rnrs) (tracer vectors))

  (define (vec-combine operation a b)
    (make-vec (operation (vec-x a) (vec-x b))
              (operation (vec-y a) (vec-y b))
              (operation (vec-z a) (vec-z b))))

  (define (vec+ a b) (vec-combine fl+ a b))

  (define (vec- a b) (vec-combine fl- a b))

  (define (vec-scale v factor)
    (make-vec (fl* factor (vec-x v)) (fl* factor (vec-y v)) (fl* factor (vec-z v)))))
