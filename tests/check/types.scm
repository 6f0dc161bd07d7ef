(import (rnrs) (lib shapes))

(define (first items) (car items))
(define (greeting name) (string-append "hello " name))
(define limit "ten")

(define (mistakes x . more)
  (list (car 5)
        (first "one")
        (+ 1 (greeting "you"))
        (< x limit)
        (circle-radius 'round)
        (map more first)
        (vector-ref (list x) 0)
        (limit 1)))

(define (after-tests x y)
  (unless (symbol? y) (error 'after-tests "not a symbol" y))
  (cond ((null? x) (cdr x))
        ((and (string? x) (char? (string-ref x 0))) (length x))
        (else (string-length y))))

(display (list mistakes after-tests))
