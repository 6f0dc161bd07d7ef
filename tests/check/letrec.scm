(import (rnrs))

(define (greet) (display "well, ") (display greeting))
(define (main) (greet))
(main)
(define greeting "hello")

(define (area radius)
  (define square (* side side))
  (define side (* 2 radius))
  square)

(display (letrec ((low 1) (high (+ low 1))) (area high)))
