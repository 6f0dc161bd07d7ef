;;; The mean of several rays.

(library (tracer pixels)
  (export pixel)
  (import (rnrs) (tracer noise) (tracer colours) (tracer shading) (tracer cameras))

  (define samples 4)

  (define (jittered index size)
    (fl- (fl/ (fl+ (fixnum->flonum index) (next-noise!)) (fixnum->flonum size)) 0.5))

  (define (pixel scene camera column row size)
    (do ((count 0 (fx+ count 1))
         (sum black
              (let* ((u (jittered column size)) (v (jittered row size)))
                (colour-add sum (follow scene (camera-ray camera u v) 0)))))
        ((fx=? count samples) (colour-scale sum (fl/ (fixnum->flonum samples)))))))
