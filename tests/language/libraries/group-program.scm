;;; A group with a program: every member runs once and in order, also one that nothing imports,
;;; and a library from outside runs between the members that it stands between.

(library-group
  (include "group/first.sls")
  (library (helper) (export roll!) (import (rnrs))
    (define rolls 0)
    (define (roll!) (set! rolls (+ rolls 1)) rolls)
    (display "helper "))
  ;; Expanding this runs the members before it. A second expansion would give other numbers.
  (library (dice) (export rolled rolled-again) (import (rnrs) (helper))
    (define-syntax roll (lambda (form) (roll!)))
    (define (rolled) (roll))
    (define-syntax rolled-again (lambda (form) (roll!)))
    (display "dice "))
  (include "group/last.sls")
  (define-library (level) (export level raise-level!) (import (scheme base))
    (begin (define level 0) (define (raise-level!) (set! level (+ level 1)))))
  (library (spare) (export unused) (import (rnrs)) (define unused 'spare) (display "spare\n"))
  (include "group/main.sps"))
