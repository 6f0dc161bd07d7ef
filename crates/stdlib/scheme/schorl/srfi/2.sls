;;; SRFI 2: an `and` with local bindings.

(library (schorl srfi 2)
  (export and-let*)
  (import (schorl syntax) (schorl primitives) (schorl syntax-case))

  (define-syntax and-let*
    (lambda (form)
      (define (parse claw)
        (syntax-case claw ()
          ((variable value) (identifier? #'variable) (values #'variable #'value))
          ((value) (values #'unnamed #'value))
          (variable (identifier? #'variable) (values #'unnamed #'variable))
          (_ (syntax-violation
              'and-let* "expected (variable value), (value) or a variable"
              form claw))))
      (syntax-case form ()
        ((_ ()) #'#t)
        ((_ (claw ...) body ...)
         (let nest ((claws #'(claw ...)))
           (if (null? claws)
               #'(let () body ...)
               (let-values (((variable value) (parse (car claws))))
                 (if (and (null? (cdr claws)) (null? #'(body ...)))
                     value
                     #`(let ((#,variable #,value))
                         (and #,variable #,(nest (cdr claws)))))))))))))
