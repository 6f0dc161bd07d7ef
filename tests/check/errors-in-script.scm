;; status: 70

(display "this is not run")
(let ((x)) x)
(define (f) (lambda))
(display "unfinished
