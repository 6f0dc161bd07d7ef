(define (shout text) (display (string-upcase txet)))
(shout "a" "b")
(display total)
(define total 0)
(define (unused-but-visible) (let ((nothing 0)) (lenght '())))
(load "lib/macros.ss")
(with-one (one) (loaded one one))

;; Only the definitions that a macro needs are run.
(define noise (display "this is not run"))
(define names (list 'first 'second))
(define (name-count) (length names))
(define-syntax count (lambda (form) (name-count)))
(car (count))
