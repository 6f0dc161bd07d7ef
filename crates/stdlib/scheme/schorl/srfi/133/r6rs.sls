;;; SRFI 133 for R6RS programs, which import it beside their own `vector-map`.

(library (schorl srfi 133 r6rs)
  (export vector-map vector-for-each)
  (import (schorl syntax) (schorl vectors))

  (export (import (except (schorl srfi 133) vector-map vector-for-each))))
