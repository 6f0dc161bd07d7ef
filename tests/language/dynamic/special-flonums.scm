;; NaNs, infinities, signed zeros and exact zeros mean the same in code for flonums.
(import (rnrs))

(define many 600000)
(define samples (list 0.0 -0.0 +inf.0 -inf.0 +nan.0 1e-320 1e300 2.5 0 3))

;; Applies the procedure to every pair of samples, before and after it is hot.
(define-syntax check
  (syntax-rules ()
    ((_ (x y) (usual-x usual-y) expression)
     (let ((procedure (lambda (x y) expression)))
       (define (table)
         (map (lambda (a) (map (lambda (b) (procedure a b)) samples)) samples))
       (define (heat procedure)
         (do ((i 0 (+ i 1))) ((= i many)) (procedure usual-x usual-y)))
       (let ((before (table)))
         (for-each heat (list procedure))
         (write (list 'expression (equal? before (table)) (cadr (table))))
         (newline))))))

(check (x y) (1.5 2.5) (+ x y))
(check (x y) (1.5 2) (+ x y))
(check (x y) (1 2.5) (+ y x))
(check (x y) (1.5 2) (- x y))
(check (x y) (1 2.5) (- x y))
(check (x y) (1.5 2.5) (+ (- x) 0 y))
(check (x y) (1.5 2) (* x y))
(check (x y) (1 2.5) (+ (* x y) (* y x)))
(check (x y) (1.5 2.5) (/ x (+ y 0.0)))
(check (x y) (1.5 2) (/ (+ x 0.0) y))
(check (x y) (1.5 2.5) (list (< x y) (= x y) (>= x y)))
(check (x y) (1.5 2) (list (zero? x) (positive? x) (> x y)))
