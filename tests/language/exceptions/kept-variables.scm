;; A failed check keeps its variables for the debugger, in registers too. The
;; collector has to find sound values there, whatever the operation had begun.
(import (rnrs) (rnrs mutable-strings) (schorl memory))

(define-syntax failing
  (syntax-rules ()
    ((_ (a b c) (operation x y) ...)
     (list (cons (lambda (a b c)
                   (let* ((p (list c)) (q (vector p)) (f (fl+ (inexact (length p)) 0.5))
                          (result operation))
                     (list result a b c p q (fl* f f))))
                 (list x y (string #\c)))
           ...))))

(define big (greatest-fixnum))

(for-each
 (lambda (case)
   (write (call/cc
           (lambda (k)
             (with-exception-handler
              (lambda (condition) (collect) (k (condition-who condition)))
              (lambda () (apply (car case) (cdr case)))))))
   (newline))
 (failing (a b c)
          ((fx+ a b) big 1)
          ((fx- a b) (- big) 9)
          ((fx* a b) big 3)
          ((fxarithmetic-shift-left a b) big 3)
          ((fxdiv a b) 7 0)
          ((mod a b) 7 0)
          ((+ a b) (list 1) 2.5)
          ((if (< a b) 1 2) 1e300 (list 2))
          ((fl+ a b) 1e300 (list 2))
          ((vector-ref a b) (vector 1) 1)
          ((string-set! a 0 b) (string #\a) (list 2))
          ((make-vector a b) -1 (list 2))
          ((cadr a) (list 1) 0)))
