;;; What surfaces are made of.

(library (tracer materials)
  (export make-material material-shine colour-at)
  (import (rnrs))

  (define-record-type material (fields texture shine))

  (define (colour-at material point) ((material-texture material) point)))
