;;; The `parameterize` of scripts. As in R7RS, a parameter object converts a new value once and
;;; gets its old one back as it was. As in Chez, any other procedure is called with both.

(library (schorl script-parameters)
  (export (rename (script-parameterize parameterize)))
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl control) (schorl lists)
          (schorl parameters))

  (define-syntax script-parameterize
    (syntax-rules ()
      ((_ () body more ...)
       (let () body more ...))
      ((_ ((parameter value) ...) body more ...)
       (call-with-swaps (list (swapper parameter value) ...) (lambda () body more ...)))))

  ;; A thunk that exchanges the value of `parameter` with the one that it holds.
  (define (swapper parameter value)
    (check 'parameterize (procedure? parameter) "a parameter" parameter)
    (if (parameter-object? parameter)
        (let ((binding (make-binding parameter value)))
          (lambda () (swap! binding)))
        (lambda ()
          (let ((current (parameter)))
            (parameter value)
            (set! value current)))))

  ;; Nested, so that those already made are undone if one of the swaps fails.
  (define (call-with-swaps swaps thunk)
    (dynamic-wind (car swaps)
                  (if (null? (cdr swaps)) thunk (lambda () (call-with-swaps (cdr swaps) thunk)))
                  (car swaps))))
