;;; The colour that a ray sees.

(library (tracer shading)
  (export follow)
  (import (rnrs) (tracer constants) (tracer directions) (tracer colours) (tracer rays)
          (tracer materials) (tracer solids) (tracer shapes) (tracer scenes) (tracer lights))

  (define sky (make-colour 0.5 0.7 1.0))

  (define (matt scene material point normal)
    (colour-scale (colour-at material point)
                  (fold-left (lambda (sum light) (fl+ sum (illumination scene light point normal)))
                             0.1
                             (scene-lights scene))))

  (define (follow scene ray depth)
    (let-values (((shape distance) (first-hit scene ray far-away)))
      (if shape
          (let* ((point (ray-at ray distance))
                 (normal (normal-at shape point))
                 (material (solid-material shape))
                 (own (matt scene material point normal)))
            (if (and (fx<? depth bounces) (flpositive? (material-shine material)))
                (let ((onward (make-ray point (reflect (ray-direction ray) normal))))
                  (colour-mix own (follow scene onward (fx+ depth 1)) (material-shine material)))
                own))
          sky))))
