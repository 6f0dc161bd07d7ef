;;; SRFI 39: parameter objects.

(library (schorl srfi 39)
  (export make-parameter parameterize)
  (import (schorl parameters)))
