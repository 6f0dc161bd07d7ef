;;; `(cases expression ...)` writes the values of each expression on a line, or
;;; the kind of condition that it raises. Messages are left out, because they
;;; differ between systems.

(library (cases)
  (export cases)
  (import (rnrs))

  (define-syntax cases
    (syntax-rules ()
      ((_ expression ...) (begin (show (lambda () expression)) ...))))

  (define (show thunk)
    (let ((results (guard (raised (#t (list (kind raised))))
                     (call-with-values thunk list))))
      (unless (null? results)
        (write (car results))
        (for-each (lambda (result) (display " ") (write result)) (cdr results)))
      (newline)))

  (define (kind raised)
    (cond ((not (condition? raised)) (list 'raised raised))
          ((syntax-violation? raised) '!syntax)
          ((lexical-violation? raised) '!lexical)
          ((i/o-file-does-not-exist-error? raised) '!no-such-file)
          ((i/o-file-already-exists-error? raised) '!file-exists)
          ((i/o-error? raised) '!i/o)
          ((warning? raised) '!warning)
          (else '!error))))
