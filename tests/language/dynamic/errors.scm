;; Inlined and specialized code raises what the code that it came from would.
(import (rnrs))

(define many 600000)
(define (hidden procedure) (vector-ref (list->vector (list procedure)) 0))

;; Calls the procedure with the usual argument until it is hot, and then with the odd one.
(define-syntax check
  (syntax-rules ()
    ((_ (x usual odd) body)
     (let ((procedure (hidden (lambda (x) body)))
           (done 0))
       (guard (problem (#t (write (list done
                                        (and (who-condition? problem) (condition-who problem))
                                        (condition-message problem)
                                        (condition-irritants problem)))))
         (do ((i 0 (+ i 1))) ((> i many))
           (set! done (if (procedure (if (< i many) usual odd)) (+ done 1) done))))
       (newline)))))

(check (x '(1) 5) (car x))
(check (x 1 'a) (+ x 1))
(check (x 1.5 "b") (* 2.5 x))
(check (x 1.5 1+2i) (< x 2))
(check (x 1 0) (div 7 x))
(check (x 1 3) (vector-ref (vector 1 2 3) x))
(check (x 1 (greatest-fixnum)) (fx+ x 1))
(check (x list 7) (x 1))
(check (x #t #f) (if x 'fine (error 'check "it is false" x)))
(check (x #t #f) (if x 1 (values 1 2)))
(define table (hidden (make-vector 3 'x)))
(define text (hidden (make-string 2 #\x)))
(check (x 2 3) (vector-ref table x))
(check (x 0 -1) (string-ref text x))
