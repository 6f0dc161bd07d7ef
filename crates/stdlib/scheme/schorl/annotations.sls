;;; Data with the places where they were written. `(schorl chez annotations)` makes
;;; them; here is what `eval` and `datum->syntax` need in order to take them.

(library (schorl annotations)
  (export new-annotation annotation? expression-thunk stripped-thunk source options
          without-annotations)
  (import (schorl syntax) (schorl primitives) (schorl records) (schorl lists))

  ;; Most are asked only for their source, so the data are made on demand.
  (define-record-type (annotation new-annotation annotation?)
    (fields (immutable expression expression-thunk)
            (immutable stripped stripped-thunk)
            (immutable source source)
            (immutable options options))
    (sealed #t)
    (opaque #t))

  ;; Takes an annotation, a list with annotations as elements, or any other datum.
  (define (without-annotations x)
    (define (plain x) (if (annotation? x) ((stripped-thunk x)) x))
    (if (and (pair? x) (list? x) (exists annotation? x))
        (map plain x)
        (plain x))))
