;;; Spheres.

(library (tracer spheres)
  (export make-sphere sphere? sphere-distance sphere-normal)
  (import (rnrs) (tracer scalars) (tracer sums) (tracer products) (tracer rays) (tracer roots)
          (tracer solids))

  (define-record-type sphere (parent solid) (fields centre radius))

  (define (sphere-distance sphere ray)
    (let ((offset (vec- (ray-origin ray) (sphere-centre sphere))))
      (nearest-root (dot offset (ray-direction ray))
                    (fl- (dot offset offset) (square (sphere-radius sphere))))))

  (define (sphere-normal sphere point)
    (vec-scale (vec- point (sphere-centre sphere)) (fl/ (sphere-radius sphere)))))
