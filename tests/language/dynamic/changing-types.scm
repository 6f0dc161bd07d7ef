;; Hot code that meets types which it was not recompiled for.
(import (rnrs))

(define (show . values) (write values) (newline))
(define many 600000)

;; The sum changes its type while the loop runs.
(define (sum-with late)
  (do ((i 0 (+ i 1))
       (sum 0 (+ sum (if (= i (- many 10)) late 2))))
      ((= i many) sum)))
(for-each (lambda (late) (show (sum-with late)))
          (list 2 0.5 1/3 (expt 10 30) (make-rectangular 1 1) 2))

(define (polynomial x) (+ (* 3 x x) (* -2 x) 1))
(define (heat x)
  (do ((i 0 (+ i 1))) ((= i many) (polynomial x))
    (polynomial x)))
(for-each (lambda (x) (show (heat x))) (list 4 4.0 1/2 4 (expt 2 40) 0.25 4))

;; Both kinds of number, in one procedure, all the time.
(define (mixed n)
  (let loop ((i 0) (small 0) (large 0))
    (cond ((= i n) (list small large))
          (else (let ((x (if (even? i) i (* i 0.5))))
                  (if (< x 1000)
                      (loop (+ i 1) (+ small x) large)
                      (loop (+ i 1) small (- large x))))))))
(show (mixed many))

(define (tree n)
  (if (< n 2) n (+ (tree (- n 1)) (tree (- n 2)))))
(show (tree 26) (tree 15.0) (tree 31/2) (tree 25.0) (tree 20))

;; More live values than registers, some of them bare flonums, when the loop moves.
(define (crowded a b c d e f g h)
  (let loop ((i 0) (p 0.0) (q 1e-30) (r 1e30) (s 0) (t '()) (u 1) (v 2) (w 3) (x 4.0))
    (if (= i many)
        (list a b c d e f g h p q r s (length t) u v w x)
        (loop (+ i 1) (fl+ p 0.5) (* q a) (* r a) (+ s b)
              (if (= (mod i 1000) 0) (cons i t) t) v w u (+ x c)))))
(show (crowded 1.0 2 0.25 'd "e" #\f 7 '(h)))
