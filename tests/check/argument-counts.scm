(import (rnrs) (prefix (lib shapes) shapes:) (only (chezscheme) iota))

(define (early) (late 1))
(define (late) (early))
(define alias late)
(define-record-type point (fields x y))

(display (list (alias 1)
               (cons 1)
               (-)
               (length '() '())
               (iota)
               (shapes:area)
               (shapes:scale)
               (make-point 1)
               ((lambda (x . more) x))
               (let loop ((i 0) (sum 0)) (if (< i 9) (loop (+ i 1)) sum))))

(define-syntax at-compile-time (lambda (form) (syntax->datum form form)))
