;;; What all shapes have in common.

(library (tracer solids)
  (export solid solid-material)
  (import (rnrs))

  (define-record-type solid (fields material)))
