;;; Chez's condition types, and its ways to raise and to handle conditions.

(library (schorl chez conditions)
  (export &format make-format-condition format-condition?
          &source make-source-condition source-condition? source-condition-form
          &continuation make-continuation-condition continuation-condition?
          condition-continuation
          errorf assertion-violationf warning warningf
          default-exception-handler base-exception-handler
          create-exception-state current-exception-state)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl roots)
          (schorl control) (schorl records) (schorl conditions) (schorl exceptions))

  ;; Says that the message is a format string, and the irritants are its arguments.
  (define-condition-type &format &condition
    make-format-condition format-condition?)

  (define-condition-type &source &condition
    make-source-condition source-condition?
    (form source-condition-form))

  (define-condition-type &continuation &condition
    make-continuation-condition continuation-condition?
    (continuation condition-continuation))

  ;;; Raising

  (define-syntax define-raiser
    (syntax-rules ()
      ((_ name raise kind ...)
       (define (name who message . irritants)
         (check-description 'name who message)
         (raise (describe-failure (condition kind ...) who message irritants))))))

  (define-raiser errorf raise (make-error) (make-format-condition))
  (define-raiser assertion-violationf raise (make-assertion-violation) (make-format-condition))
  (define-raiser warning raise-continuable (make-warning))
  (define-raiser warningf raise-continuable (make-warning) (make-format-condition))

  ;;; Handling

  (define (default-exception-handler object)
    (if (and (warning? object) (not (serious-condition? object)))
        (host-request 'warning object)
        (give-up object #f)))

  ;; What the root holds for a handler.
  (define (as-base who handler)
    (check who (procedure? handler) "a procedure" handler)
    (and (not (eq? handler default-exception-handler)) handler))

  (define base-exception-handler
    (case-lambda
      (() (or (base-handler) default-exception-handler))
      ((handler) (set-base-handler! (as-base 'base-exception-handler handler)))))

  (define-record-type exception-state
    (sealed #t)
    (opaque #t)
    (fields handlers base))

  (define create-exception-state
    (case-lambda
      (() (make-exception-state #f #f))
      ((handler) (make-exception-state #f (as-base 'create-exception-state handler)))))

  (define current-exception-state
    (case-lambda
      (() (make-exception-state (handlers) (base-handler)))
      ((state)
       (check 'current-exception-state (exception-state? state) "an exception state" state)
       (set-handlers! (exception-state-handlers state))
       (set-base-handler! (exception-state-base state))))))
