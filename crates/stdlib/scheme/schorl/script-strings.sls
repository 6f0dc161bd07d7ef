;;; The `string-copy!` of scripts: Chez's with five arguments, and R7RS's with fewer.

(library (schorl script-strings)
  (export (rename (script-string-copy! string-copy!)))
  (import (schorl syntax)
          (only (scheme base) string-copy!)
          (only (schorl chez sequences) chez:string-copy!))

  (define script-string-copy!
    (case-lambda
      ((to at from) (string-copy! to at from))
      ((to at from start) (string-copy! to at from start))
      ((from start to at count) (chez:string-copy! from start to at count)))))
