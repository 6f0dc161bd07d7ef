;;; The `syntax-error` of scripts: the form of R7RS if a message comes first, and
;;; otherwise the procedure of Chez Scheme.

(library (schorl script-syntax)
  (export (rename (either syntax-error)))
  (import (rnrs) (only (schorl syntax) syntax-error) (only (schorl chez syntax) chez:syntax-error))

  (define-syntax either
    (lambda (form)
      (syntax-case form ()
        ((_ message . irritants)
         (string? (syntax->datum #'message))
         #'(syntax-error message . irritants))
        ((_ . operands) #'(chez:syntax-error . operands))
        (_ #'chez:syntax-error)))))
