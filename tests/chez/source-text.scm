#!chezscheme
(import (chezscheme) (cases))

(define-syntax (twice form)
  (define count 2)
  (syntax-case form ()
    ((_ expression) #`(* #,count expression))))

(define (name-read text)
  (symbol->string (read (open-input-string text))))

(cases
 (twice 21)
 (let ((lambda 1))
   (define-syntax (one form) #'lambda)
   (one))
 (eval '(begin (define-syntax (quoted form) #`'#,form) (quoted a)))
 (eval '(define-syntax (keyword) 1))
 (eval '(define-syntax (keyword a b) 1))
 (eval '(define-syntax (keyword form)))
 (map symbol->string '(|\| |a\nb| a\ b x|\x41;|))
 (map name-read '("#!chezscheme |\\|" "#!chezscheme |a\\nb|"))
 (eof-object? (cadr '(a #!eof))))

#!eof

Nothing from here on is read: ) " #<
