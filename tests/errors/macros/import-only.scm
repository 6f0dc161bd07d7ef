(import (chezscheme))
(define (f x)
  (import-only (rnrs))
  (+ x 1))
