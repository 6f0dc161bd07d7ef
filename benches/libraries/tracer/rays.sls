;;; Half-lines, each with a direction of length 1.

(library (tracer rays)
  (export make-ray ray-origin ray-direction ray-at)
  (import (rnrs) (tracer sums))

  (define-record-type ray (fields origin direction))

  (define (ray-at ray distance)
    (vec+ (ray-origin ray) (vec-scale (ray-direction ray) distance))))
