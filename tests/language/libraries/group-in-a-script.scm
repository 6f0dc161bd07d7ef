;;; A member runs with those before it, and not with those after it.

(library-group)
(library-group (include "group/first.sls") (include "group/last.sls"))
(display "defined ")
(import (group between))
(display seen)
(newline)
(import (group last))
(display total)
(newline)

(library-group
  (library (a) (export) (import (rnrs)) (display "a "))
  (library (b) (export) (import (rnrs)) (display "b "))
  (library (c) (export) (import (rnrs)) (display "c ")))
(import (b))
(display "then ")
(import (c) (a))
(import (group packed) (group packed inner))
(display (list m n))
(newline)

(begin
  (display "before ")
  (library-group
    (library (d) (export d) (import (rnrs)) (define d 4) (display "d "))
    (import (rnrs) (d))
    (display d)))
(library-group (import (rnrs)) (display " alone\n"))
