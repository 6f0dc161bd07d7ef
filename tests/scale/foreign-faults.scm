;;; An invalid memory reference is a condition, wherever it is made, and the program goes on.

(import (chezscheme))

(load-shared-object "libc.so.6")

(define-syntax try
  (syntax-rules ()
    ((_ expression)
     (begin
       (write (list 'before (guard (raised ((assertion-violation? raised) (condition-message raised)))
                              (list expression))))
       (newline)
       (collect)))))

(define unmapped 8192)
(define strlen (foreign-procedure "strlen" (string) size_t))

(define (through-c thunk)
  (let ((code (foreign-callable thunk () ptr)))
    (lock-object code)
    ((foreign-procedure (foreign-callable-entry-point code) () ptr))))

(try (foreign-ref 'int unmapped 0))
(try (foreign-set! 'double unmapped 0 1.0))
(try (strlen #f))
(try ((foreign-procedure __collect_safe "strlen" (void*) size_t) unmapped))
(try ((foreign-procedure unmapped () void)))
(try ((foreign-procedure "abs" (int) string) 5))
(try ((foreign-procedure "abs" (int) string) unmapped))
(try ((foreign-procedure "abs" (int) utf-16le) unmapped))
(try (ftype-locked-incr! long () (make-ftype-pointer long unmapped)))
(try (through-c (lambda () (strlen #f))))
(try (through-c (lambda () (guard (raised (#t 'inside)) (foreign-ref 'int unmapped 0)))))
(try (strlen "fine"))

;; The modes of floating point that the abandoned function had set do not stay.
(load-shared-object "libm.so.6")
(define upward #x800)
((foreign-procedure "fesetround" (int) int) upward)
(try (strlen #f))
(try (list ((foreign-procedure "fegetround" () int)) (string->number "0.3")))

;; An address that cannot be called is reported when it is called, and before C is entered.
(define-ftype nullary (function () int))
(for-each (lambda (procedure)
            (write (guard (raised (#t (cons (condition-message raised) (condition-irritants raised))))
                     (procedure)))
            (newline))
          (list (foreign-procedure 8 () int)
                (foreign-procedure (expt 2 63) () int)
                (ftype-ref nullary () (make-ftype-pointer nullary 0))))
