;; status: 70

(import (rnrs))

(define (mean items)
  (/ (fold-left + 0 itmes) (lenght items)))

(define (twice x x) (if))
(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))
(swap! mean)

;; The uses of a definition that has failed are no further errors.
(define-record-type point (fields x) (colour red))
(define-syntax never (lambda (form) (unknown form)))
(display (never (make-point 1)))
(display (point-x (make-point 1)))

(define-syntax refuse (lambda (form) (syntax-violation 'refuse "not today" form)))
(display (list (refuse) (set! car cdr)))
