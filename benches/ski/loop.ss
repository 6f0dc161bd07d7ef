;; Counts down. As in SKI, the loop and its arithmetic are global procedures.

(define (=:2 a b) (= a b))
(define (-:2 a b) (- a b))

(define (count-down n)
  (if (=:2 n 0)
      n
      (count-down (-:2 n 1))))

(display (if (eqv? (count-down 200000000) 0) "ok" "ERROR"))
