;;; The primitive part of SRFI 41.

(library (schorl srfi 41 primitive)
  (export stream-null stream-cons stream? stream-null? stream-pair?
          stream-car stream-cdr stream-lambda)
  (import (schorl srfi 41 cells)))
