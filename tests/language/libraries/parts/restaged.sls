(library (parts restaged)
  (export scaled (rename (kilo thousand)) weight tools)
  (import (chezscheme) (parts staged))
  (define-syntax scaled (lambda (form) (scale (cadr (syntax->datum form))))))
