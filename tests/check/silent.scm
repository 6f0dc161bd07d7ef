;;; Code that looks suspicious, and is right.

(import (only (rnrs) else => define-syntax syntax-rules ... _)
        (except (rnrs) else => define-syntax syntax-rules ... _)
        (only (rnrs mutable-pairs) set-car!)
        (only (rnrs r5rs) quotient)
        (only (lib shapes) twice)
        (lib noisy)
        (only (lib quiet)))

(define-syntax never-expanded (syntax-rules () ((_ x ...) (set-car! spare x ...))))
(define spare (list 1))
(define-syntax note (syntax-rules () ((_ x) #f)))
(define-syntax divide (lambda (form) (datum->syntax #'divide (string->symbol "quotient"))))

(define log-port #f)
(define (logging?) (and log-port #t))
(define (stream? x) (pair? x))
(define-syntax head (syntax-rules () ((_ x) (if (list? x) (car x) x))))

(define hook (lambda () 1))
(set! hook (lambda (x) x))

(define (escape x k) (k 1) (car x))
(define (only-if x) (when (pair? x) (car x)))
(define (show ready?) (when ready? (display late)))
(show #f)
(define (later) late)
(define late 1)

(define-record-type point (fields (mutable x) y))

(let ((five 5) (detail 'dropped) (_skipped 1))
  (note detail)
  (when (logging?) (put-string log-port "x"))
  (let-values (((used spare) (values 1 2)))
    (twice (display (list used (hook 1) (later) (head 5) (only-if 5) (divide)))))
  (call/cc (lambda (k) (escape 5 k)))
  (cond ((pair? five) (car five))
        ((or (string? five) (vector? five)) (string-length five))
        ((stream? five) (cdr five))
        ((assv five '((5 . 1))) => cdr)
        (else (guard (condition (#t 0)) (raise 1)))))
