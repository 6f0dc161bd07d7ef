;;; What `(chezscheme)` adds to R6RS, or changes in it: data types and their control.

(library (schorl chez exports data)
  (export bytevector list-copy make-list make-parameter parameterize vector-copy)
  (import (scheme base)))
