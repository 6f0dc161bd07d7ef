;;; `(examples expression => value ... expression !! who ...)` checks that each
;;; expression gives its quoted value, or raises a condition from `who`. Several
;;; values are compared as the list `(values value ...)`. It prints each
;;; difference, and then how many examples there were.

(library (examples)
  (export examples)
  (import (rnrs))

  (define-syntax examples
    (lambda (form)
      (syntax-case form ()
        ((_ title . rest)
         (let loop ((rest #'rest) (checks '()))
           (syntax-case rest ()
             (() #`(report title (list #,@(reverse checks))))
             ((expression arrow expected . rest)
              (loop #'rest
                    (cons #'(compare 'expression (lambda () expression) '(arrow expected))
                          checks)))))))))

  (define (compare expression thunk expected)
    (let ((actual
           (guard (raised ((who-condition? raised) (list '!! (condition-who raised))))
             (let-values ((results (thunk)))
               (list '=> (if (= (length results) 1)
                             (car results)
                             (cons 'values results)))))))
      (unless (equal? actual expected)
        (write (cons expression actual))
        (newline))))

  (define (report title checks)
    (for-each display (list title ": " (length checks) " examples\n"))))
