;;; Calls procedures on values of every type, and prints each call that contradicts its row:
;;; (name (parameter-type ...) type-of-others result-type), where a type is a list of names.

(define samples
  `((fixnum . 1) (flonum . 2.0) (ratio . 1/2) (pair . (1)) (null . ()) (true . #t) (char . #\a)
    (symbol . a) (string . "a") (vector . ,(vector 1)) (bytevector . ,(make-bytevector 1 0))
    (procedure . ,list) (record . ,(make-eqv-hashtable))))

(define (type-of value)
  (let ((tests `((fixnum . ,fixnum?) (flonum . ,flonum?) (bignum . ,integer?) (ratio . ,real?)
                 (complex . ,number?) (pair . ,pair?) (null . ,null?) (false . ,not)
                 (true . ,boolean?) (char . ,char?) (symbol . ,symbol?) (string . ,string?)
                 (vector . ,vector?) (bytevector . ,bytevector?) (procedure . ,procedure?)
                 (other . ,(lambda (x) #t)))))
    (car (find (lambda (test) ((cdr test) value)) tests))))

(define (for-each-tuple size visit)
  (let next ((size size) (tuple '()))
    (if (zero? size)
        (visit tuple)
        (for-each (lambda (sample) (next (- size 1) (cons sample tuple))) samples))))

(define (fits? tuple parameters others)
  (or (null? tuple)
      (and (memq (caar tuple) (if (pair? parameters) (car parameters) others))
           (fits? (cdr tuple) (if (pair? parameters) (cdr parameters) '()) others))))

(define (test-row name parameters others result)
  (let ((procedure (eval name (environment '(rnrs)))))
    (do ((size 1 (+ size 1))) ((> size 3))
      (for-each-tuple
       size
       (lambda (tuple)
         (let ((results (guard (condition (#t #f))
                          (call-with-values (lambda () (apply procedure (map cdr tuple))) list))))
           (when (and results
                      (not (and (fits? tuple parameters others)
                                (memq (type-of (car results)) result))))
             (write (cons name (map cdr tuple)))
             (newline))))))))
