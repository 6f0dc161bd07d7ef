(define-syntax with-one
  (syntax-rules ()
    ((_ (name) body) (let ((name 1)) body))))
(define (loaded x) x)
