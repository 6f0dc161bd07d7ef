;;; A whole picture, as one number.

(library (tracer pictures)
  (export picture-checksum)
  (import (rnrs) (tracer colours) (tracer pixels))

  (define (grey colour) (exact (flfloor (fl* 255.0 (brightness colour)))))

  (define (picture-checksum scene camera size)
    (do ((index 0 (fx+ index 1))
         (sum 0 (let ((colour (pixel scene camera (fxmod index size) (fxdiv index size) size)))
                  (fxmod (fx+ (fx* sum 31) (grey colour)) 1000003))))
        ((fx=? index (fx* size size)) sum))))
