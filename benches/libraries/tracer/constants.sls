;;; Limits that the whole tracer shares.

(library (tracer constants)
  (export epsilon far-away bounces)
  (import (rnrs))

  (define epsilon 1e-6)
  (define far-away 1e9)
  (define bounces 3))
