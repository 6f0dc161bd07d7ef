;; Boxes share their operations with assigned variables, which the compiler keeps in registers.
(import (chezscheme))

(define (show . values) (write values) (newline))

(define-syntax failure
  (syntax-rules ()
    ((_ expression)
     (guard (raised (#t (list (condition-who raised) (condition-message raised))))
       expression))))

(define (sum-in-box n)
  (let ((total (box 0)))
    (do ((i 0 (+ i 1))) ((= i n) (unbox total))
      (set-box! total (+ (unbox total) i)))))

(define (aliased a b)
  (set-box! a 1)
  (set-box! b 2)
  (unbox a))

(define (reentered)
  (let* ((visits (box 0)) (again (call/cc values)))
    (set-box! visits (+ (unbox visits) 1))
    (if (< (unbox visits) 3) (again again) (unbox visits))))

(define old (box '()))
(do ((i 0 (+ i 1))) ((= i 50))
  (set-box! old (cons (box i) (unbox old))))

(show (sum-in-box 10) (let ((b (box 0))) (aliased b b)) (aliased (box 0) (box 0)) (reentered)
      (apply + (map unbox (unbox old))) (eq? (box 1) (box 1)))

(define (squares n)
  (let ((vector (make-fxvector n)))
    (do ((i 0 (+ i 1))) ((= i n) vector)
      (fxvector-set! vector i (* i (- i))))))

(show (map fxvector->list (map squares '(0 1 4)))
      (let ((v (squares 2)))
        (fxvector-set! v 0 (fxvector-ref v 1))
        (fxvector-set! v 1 (greatest-fixnum))
        (list (fxvector-ref v 0) (fxvector-ref v 1))))

(show (failure (unbox (vector 1))) (failure (set-box! "a" 1)))
(show (failure (fxvector-ref (squares 2) 2)) (failure (fxvector-length (bytevector))))
(show (failure (fxvector-set! (squares 2) 0 1.0)) (failure (make-fxvector -1)))
