;;; SRFI 1: the list library.

(library (schorl srfi 1)
  (export cons list cons* make-list list-copy pair? null? car cdr
          caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
          caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
          cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
          list-ref length append reverse filter partition find
          member memq memv assoc assq assv set-car! set-cdr!
          (rename (list? proper-list?) (cyclic? circular-list?)
                  (r7rs:map map) (r7rs:map map-in-order)
                  (r7rs:for-each for-each)))
  (import (schorl syntax) (schorl primitives) (schorl lists) (schorl traversal))

  (export (import (schorl srfi 1 structure) (schorl srfi 1 folds)
                  (schorl srfi 1 sets))))
