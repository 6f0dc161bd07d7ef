;;; Operations on any shape.

(library (tracer shapes)
  (export distance-to normal-at)
  (import (rnrs) (tracer spheres) (tracer planes))

  (define (distance-to shape ray)
    (cond ((sphere? shape) (sphere-distance shape ray))
          ((plane? shape) (plane-distance shape ray))
          (else (assertion-violation 'distance-to "not a shape" shape))))

  (define (normal-at shape point)
    (if (sphere? shape) (sphere-normal shape point) (plane-normal shape))))
