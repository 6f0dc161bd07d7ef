(import (chezscheme))
(module shapes (area volume)
  (define (area r) (* r r)))
