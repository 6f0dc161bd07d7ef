;;; Lengths and directions.

(library (tracer directions)
  (export norm unit reflect)
  (import (rnrs) (tracer sums) (tracer products))

  (define (norm v) (flsqrt (dot v v)))

  (define (unit v)
    (let ((size (norm v)))
      (when (flzero? size)
        (assertion-violation 'unit "a vector of no length has no direction" v))
      (vec-scale v (fl/ size))))

  (define (reflect v normal)
    (vec- v (vec-scale normal (fl* 2.0 (dot v normal))))))
