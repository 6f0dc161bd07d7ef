;;; A sequence of flonums between 0 and 1.

(library (tracer noise)
  (export next-noise!)
  (import (rnrs))

  (define noise-state 1)

  (define (next-noise!)
    (set! noise-state (fxand (fx+ (fx* noise-state 1103515) 12345) #xffffff))
    (fl/ (fixnum->flonum noise-state) 16777216.0)))
