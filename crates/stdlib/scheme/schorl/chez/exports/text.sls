;;; What `(chezscheme)` adds to R6RS, or changes in it: ports and printing.

(library (schorl chez exports text)
  (export char-ready? get-output-string open-input-string open-output-string)
  (import (scheme base)))
