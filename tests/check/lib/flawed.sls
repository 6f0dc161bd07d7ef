(library (lib flawed)
  (export flawed)
  (import (rnrs))
  (define (flawed) (let ((x)) x)))
