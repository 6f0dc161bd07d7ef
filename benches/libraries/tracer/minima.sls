;;; The least of a list.

(library (tracer minima)
  (export least-by)
  (import (rnrs))

  ;; Returns the item and its measure, or #f and `bound` if none is below that.
  (define (least-by measure bound items)
    (let loop ((items items) (best #f) (least bound))
      (if (null? items)
          (values best least)
          (let ((size (measure (car items))))
            (if (fl<? size least)
                (loop (cdr items) (car items) size)
                (loop (cdr items) best least)))))))
