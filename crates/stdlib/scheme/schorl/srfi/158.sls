;;; SRFI 158: generators and accumulators.

(library (schorl srfi 158)
  (export)
  (import (schorl syntax))

  (export (import (schorl srfi 158 generators) (schorl srfi 158 consumers))))
