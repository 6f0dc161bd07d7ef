;;; Whether light arrives.

(library (tracer shadows)
  (export visible?)
  (import (rnrs) (tracer rays) (tracer scenes))

  (define (visible? scene point direction distance)
    (let-values (((obstacle nearest) (first-hit scene (make-ray point direction) distance)))
      (not obstacle))))
