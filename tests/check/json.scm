;; options: --json --deny-warnings --allow unused-variable
;; status: 1

(import (rnrs))

(define-syntax chatty (lambda (form) (display "expanding\n") #''é))
(define (same x) x)
(define spare (same (chatty)
                    2))
