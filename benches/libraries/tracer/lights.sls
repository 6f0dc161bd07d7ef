;;; Points of light.

(library (tracer lights)
  (export make-light illumination)
  (import (rnrs) (tracer sums) (tracer products) (tracer directions) (tracer shadows))

  (define-record-type light (fields position power))

  (define (illumination scene light point normal)
    (let* ((offset (vec- (light-position light) point))
           (direction (unit offset))
           (facing (dot normal direction)))
      (if (and (flpositive? facing) (visible? scene point direction (norm offset)))
          (fl* facing (light-power light))
          0.0))))
