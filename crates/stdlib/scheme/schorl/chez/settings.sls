;;; Parameters whose value is kept elsewhere, such as by the operating system.

(library (schorl chez settings)
  (export setting)
  (import (schorl syntax) (schorl check))

  (define (setting who valid? description get put!)
    (case-lambda
      (() (get))
      ((value)
       (check who (valid? value) description value)
       (put! value)))))
