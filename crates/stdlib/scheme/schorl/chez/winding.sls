;;; Chez's `dynamic-wind`, which can keep interrupts out of its first and last thunks.

(library (schorl chez winding)
  (export chez:dynamic-wind)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl control))

  (define chez:dynamic-wind
    (case-lambda
      ((before thunk after) (dynamic-wind before thunk after))
      ((critical? before thunk after)
       (if critical?
           (critical-wind before thunk after)
           (dynamic-wind before thunk after)))))

  ;; An interrupt that is held off is taken at the next poll, by when the winder is
  ;; in place or gone.
  (define (critical-wind before thunk after)
    (define (shielded procedure)
      (check 'dynamic-wind (procedure? procedure) "a procedure" procedure)
      (lambda ()
        (dynamic-wind (lambda () ($hold-interrupts! 1))
                      procedure
                      (lambda () ($hold-interrupts! -1)))))
    (dynamic-wind (shielded before) thunk (shielded after))))
