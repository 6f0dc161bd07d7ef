;;; All members are in the unit of the program, and still each can be imported once it has run.

(library-group
  (include "group/first.sls")
  (library (early) (export value) (import (rnrs) (rnrs eval))
    (define value (eval '(bump!) (environment '(group first)))))
  (import (rnrs) (rnrs eval) (group first) (early))
  (write (list value (bump!) (eval 'value (environment '(early))) (record? (make-pair 1 2))))
  (newline))
