;;; Distances along a ray.

(library (tracer roots)
  (export ahead nearest-root)
  (import (rnrs) (tracer constants) (tracer scalars))

  (define (ahead distance)
    (if (fl>? distance epsilon) distance far-away))

  ;; Of t^2 + 2bt + c.
  (define (nearest-root b c)
    (let ((discriminant (fl- (square b) c)))
      (if (flnegative? discriminant)
          far-away
          (let ((root (flsqrt discriminant)))
            (flmin (ahead (fl- (fl- b) root)) (ahead (fl- root b))))))))
