;; A continuation stays valid, whichever version of the code it was captured in.
(import (rnrs))

(define (show . values) (write values) (newline))
(define many 600000)
(define saved '())
(define (remember value)
  (call/cc (lambda (k) (set! saved (cons k saved)) value)))

(define (sum)
  (do ((i 0 (+ i 1))
       (total 0 (+ total (if (= (mod i 125000) 5) (remember 1) 1))))
      ((= i many) total)))

(let ((again #f) (steps '(10 0.5 1/2 100 -1.0)))
  (show (sum))
  (unless again (set! again (reverse saved)))
  (unless (null? again)
    (let ((k (car again)) (step (car steps)))
      (set! again (cdr again))
      (set! steps (cdr steps))
      (k step))))

;; A definition that runs again changes a variable that hot code has read.
(define restart #f)
(define scale (call/cc (lambda (k) (set! restart k) 1)))
(define offset (* scale 100))
(define (scaled-sum)
  (do ((i 0 (+ i 1)) (total 0 (+ total scale offset))) ((= i many) total)))
(for-each (lambda (procedure) (show (procedure) (procedure))) (list scaled-sum))
(when (< scale 3) (restart (+ scale 1)))
