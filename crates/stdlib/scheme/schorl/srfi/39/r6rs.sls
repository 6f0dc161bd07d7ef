;;; SRFI 39 for R6RS programs, with the bindings of `(chezscheme)`.

(library (schorl srfi 39 r6rs)
  (export make-parameter (rename (chez:parameterize parameterize)))
  (import (schorl parameters) (schorl chez parameters)))
