;;; Is in no group, imports one member, and is imported by another.
(library (group between)
  (export seen)
  (import (rnrs) (group first))
  (define seen (bump!))
  (display "between "))
