(import (rnrs base)
        (only (rnrs io simple) display newline)
        (rnrs sorting)
        (prefix (lib quiet) quiet:))

(define (forgotten n) (forgotten (- n 1)))

(define (main parameter)
  (define inner 1)
  (let* ((list-sort 1) (x 2) (x 3))
    (display (+ x list-sort))))

(main 1)
