;;; Parameters. Each holds its current value, and `parameterize` swaps another
;;; in and out as control enters and leaves its body.

(library (schorl parameters)
  (export make-parameter parameterize parameter-object? make-binding swap!)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl control))

  ;; A parameter that is called with this returns its state, which starts with it.
  (define key (list 'parameterize))

  (define (make-state value converter) (cons* key value converter))
  (define (state? value) (and (pair? value) (eq? (car value) key)))
  (define (state-value state) (cadr state))
  (define (set-state-value! state value) (set-car! (cdr state) value))

  (define (convert state value)
    (let ((converter (cddr state)))
      (if converter (converter value) value)))

  (define make-parameter
    (case-lambda
      ((value) (state->parameter (make-state value #f)))
      ((value converter)
       (check 'make-parameter (procedure? converter) "a procedure" converter)
       (state->parameter (make-state (converter value) converter)))))

  (define (state->parameter state)
    (define parameter-object
      (case-lambda
        (() (state-value state))
        ((value)
         (if (eq? value key)
             state
             (set-state-value! state (convert state value))))))
    parameter-object)

  ;; Any other procedure would take the key for a value, so the name must decide.
  (define (parameter-object? x)
    (and (procedure? x) (eq? ($procedure-name x) 'parameter-object)))

  (define-syntax parameterize
    (syntax-rules ()
      ((_ () body more ...)
       (let () body more ...))
      ((_ ((parameter value) ...) body more ...)
       (call-with-bindings (list (make-binding parameter value) ...)
                           (lambda () body more ...)))))

  ;; A binding is a state, and the value that is not in it just now.
  (define (make-binding parameter value)
    (let ((state (and (procedure? parameter) (parameter key))))
      (check 'parameterize (state? state) "a parameter" parameter)
      (cons state (convert state value))))

  (define (swap! binding)
    (let ((value (state-value (car binding))))
      (set-state-value! (car binding) (cdr binding))
      (set-cdr! binding value)))

  ;; Leaving goes in the opposite order, in case a parameter is named twice.
  (define (call-with-bindings bindings thunk)
    (dynamic-wind
      (lambda ()
        (do ((rest bindings (cdr rest))) ((null? rest))
          (swap! (car rest))))
      thunk
      (lambda ()
        (let leave ((rest bindings))
          (unless (null? rest)
            (leave (cdr rest))
            (swap! (car rest))))))))
