;;; What exists only during expansion crosses libraries, also when they have been stored.

(import (chezscheme) (parts restaged) (only (parts staged) tag #{name staged}))

(write (eval '(scaled 2) (environment '(parts restaged))))
(write (eval '(let ()
                (define-syntax ask
                  (lambda (form) (lambda (lookup) #`'(#,(lookup #'thousand #'weight) #,(lookup #'tag)))))
                (import tools)
                (list (ask) (thrice 2)))
             (environment '(chezscheme) '(parts restaged) '(only (parts staged) tag))))
(write #{name staged})
(newline)
