;;; What `(chezscheme)` adds to R6RS, or changes in it: syntax, environments and loading.

(library (schorl chez exports syntax)
  (export define-values include interaction-environment load)
  (import (scheme base) (scheme load) (scheme repl)))
