;; A script's procedures are inlined into each other, and can still be changed at any time.
(define many 600000)

(define (step x) (+ x 1))
(define (run n x) (if (= n 0) x (run (- n 1) (step x))))
(display (run many 0)) (newline)
(define (step x) (+ x 2))
(display (run many 0)) (newline)
(set! step (lambda (x) (- x 0.5)))
(display (run many 0)) (newline)

;; In the middle of a loop at the top level.
(define (step x) (+ x 1))
(display (do ((i 0 (+ i 1)) (x 0 (step x))) ((= i many) x)
           (when (= i (- many 3))
             (set! step (lambda (x) (* x 10))))))
(newline)

;; A procedure that calls itself through a variable, which its callee sets.
(define (tick n) (when (= n 5) (set! again (lambda (n) (list 'stopped-at n)))))
(define (again n) (tick n) (if (= n 0) 'finished (again (- n 1))))
(display (again many)) (newline)

(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(define old-depth depth)
(display (depth many)) (newline)
(define (depth n) -1)
(display (old-depth many)) (newline)

;; Each way in which a call can go wrong afterwards.
(define (attempt)
  (guard (problem (#t (display (condition-message problem))))
    (display (run many 0)))
  (newline))
(define (step x) (+ x 1))
(attempt)
(define (step x y) x)
(attempt)
(define step 5)
(attempt)
(define (step . arguments) (values 1 2))
(attempt)
