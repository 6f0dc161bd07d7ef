;; Doubly recursive Fibonacci numbers, with the arithmetic in global procedures as in SKI.

(define (<=:2 a b) (<= a b))
(define (+:2 a b) (+ a b))
(define (-:2 a b) (- a b))

(define (fib n)
  (if (<=:2 n 1)
      1
      (+:2 (fib (-:2 n 1)) (fib (-:2 n 2)))))

(display (if (eqv? (fib 38) 63245986) "ok" "ERROR"))
