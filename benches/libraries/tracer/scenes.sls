;;; The shapes and the lights.

(library (tracer scenes)
  (export make-scene scene-lights first-hit)
  (import (rnrs) (tracer minima) (tracer shapes))

  (define-record-type scene (fields shapes lights))

  (define (first-hit scene ray bound)
    (least-by (lambda (shape) (distance-to shape ray)) bound (scene-shapes scene))))
