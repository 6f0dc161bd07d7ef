(library-group
  (library (group packed inner) (export n) (import (rnrs)) (define n 20))
  (library (group packed) (export m) (import (rnrs) (group packed inner)) (define m (+ n 1))))
