;;; Planes.

(library (tracer planes)
  (export make-plane plane? plane-distance plane-normal)
  (import (rnrs) (tracer constants) (tracer products) (tracer rays) (tracer roots)
          (tracer solids))

  (define-record-type plane (parent solid) (fields normal height))

  (define (plane-distance plane ray)
    (let ((slope (dot (plane-normal plane) (ray-direction ray))))
      (if (fl<? (flabs slope) epsilon)
          far-away
          (ahead (fl/ (fl- (plane-height plane) (dot (plane-normal plane) (ray-origin ray)))
                      slope))))))
