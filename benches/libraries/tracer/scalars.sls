;;; Small operations on flonums.

(library (tracer scalars)
  (export square clamp mix)
  (import (rnrs))

  (define (square x) (fl* x x))

  (define (clamp x) (flmax 0.0 (flmin 1.0 x)))

  (define (mix a b weight) (fl+ a (fl* weight (fl- b a)))))
