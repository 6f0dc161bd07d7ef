;;; From a place in the picture to a ray.

(library (tracer cameras)
  (export make-camera camera-ray)
  (import (rnrs) (tracer vectors) (tracer sums) (tracer products) (tracer directions)
          (tracer rays))

  (define-record-type camera
    (fields eye forward right up)
    (protocol
     (lambda (new)
       (lambda (eye target)
         (let* ((forward (unit (vec- target eye)))
                (right (unit (cross forward (make-vec 0.0 1.0 0.0)))))
           (new eye forward right (cross right forward)))))))

  (define (camera-ray camera u v)
    (make-ray (camera-eye camera)
              (unit (vec+ (camera-forward camera)
                          (vec+ (vec-scale (camera-right camera) u)
                                (vec-scale (camera-up camera) v)))))))
