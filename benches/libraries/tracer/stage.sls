;;; What is shown.

(library (tracer stage)
  (export stage viewpoint)
  (import (rnrs) (tracer vectors) (tracer colours) (tracer textures) (tracer materials)
          (tracer spheres) (tracer planes) (tracer scenes) (tracer lights) (tracer cameras))

  (define (ball index)
    (let ((n (fixnum->flonum index)))
      (make-sphere (make-material (plain (make-colour (fl/ n 8.0) 0.4 0.3)) (fl/ n 12.0))
                   (make-vec (fl- n 3.5) 0.5 (flmod (fl* n 3.0) 4.0))
                   0.5)))

  (define ground
    (make-plane (make-material (chequered (make-colour 0.9 0.9 0.9) (make-colour 0.2 0.2 0.2)) 0.2)
                (make-vec 0.0 1.0 0.0)
                0.0))

  (define stage
    (make-scene (cons ground (map ball '(0 1 2 3 4 5 6 7)))
                (list (make-light (make-vec 5.0 6.0 -4.0) 0.6)
                      (make-light (make-vec -6.0 4.0 -2.0) 0.4))))

  (define viewpoint (make-camera (make-vec 0.0 2.5 -6.0) (make-vec 0.0 0.5 1.0))))
