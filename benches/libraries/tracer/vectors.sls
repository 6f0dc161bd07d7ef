;;; Points and directions.

(library (tracer vectors)
  (export make-vec vec-x vec-y vec-z)
  (import (rnrs))

  (define-record-type vec (fields x y z)))
