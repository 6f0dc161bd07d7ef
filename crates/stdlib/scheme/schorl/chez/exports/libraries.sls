;;; What `(chezscheme)` adds to R6RS: the search for libraries.

(library (schorl chez exports libraries)
  (export import-notify library-directories library-extensions)
  (import (schorl chez libraries)))
