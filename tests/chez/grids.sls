;;; `(grid (procedure ...) (argument ...) ...)` writes a line for each procedure: its name, and
;;; its values for each list of arguments, or ! where it raises an exception.

(library (grids)
  (export grid)
  (import (rnrs))

  (define-syntax grid
    (syntax-rules ()
      ((_ (procedure ...) (argument ...) ...)
       (let ((samples (list (lambda () (list argument ...)) ...)))
         (for-each (lambda (name value) (row name value samples))
                   '(procedure ...)
                   (list procedure ...))))))

  (define (row name procedure samples)
    (display name)
    (for-each (lambda (sample)
                (display " ")
                (write (guard (raised (#t '!))
                         (call-with-values (lambda () (apply procedure (sample)))
                           (case-lambda ((value) value) (several several))))))
              samples)
    (newline)))
