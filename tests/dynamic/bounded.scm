;; options: --log-dynamic
;; Each phase takes a path that is new. Recompiling stops all the same.
(define (classify phase x)
  (case phase
    ((0) (+ x 1)) ((1) (+ x 2)) ((2) (- x 3)) ((3) (* x 4)) ((4) (+ x 5))
    ((5) (- x 6)) ((6) (* x 7)) ((7) (+ x 8)) ((8) (- x 9)) (else x)))
(define (run phase)
  (let ((arguments (list phase (if (odd? phase) 1 1.5))))
    (do ((i 0 (fx+ i 1))) ((fx= i 1000000) (apply classify arguments))
      (apply classify arguments))))
(write (map run '(0 1 2 3 4 5 6 7 8 9 0 1 2 3)))
(newline)
