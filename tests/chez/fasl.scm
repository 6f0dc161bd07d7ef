#!chezscheme
(import (chezscheme) (cases))

(define (encode . values)
  (call-with-bytevector-output-port
   (lambda (port) (for-each (lambda (value) (fasl-write value port)) values))))

(define (round-trip value) (fasl-read (open-bytevector-input-port (encode value))))

(define-record-type point (fields x (mutable y)))
(define-record-type pixel (parent point) (nongenerative pixel-type) (fields color))

(cases
 (round-trip (list 1 -1 (expt 7 40) -2/3 1.5 -0.0 +inf.0 1+2i 1.0-2.0i #\λ "text" 'a '() #t #f #!eof
                   '#(1 (2)) #vu8(1) (fxvector -1) (box 1)))
 (let ((name (gensym))) (eq? (round-trip name) name))
 (let ((cycle (list "a" "b")))
   (set-cdr! (cdr cycle) cycle)
   (set-car! cycle (cadr cycle))
   (let ((copy (round-trip cycle)))
     (list (eq? copy cycle) (eq? (cddr copy) copy) (eq? (car copy) (cadr copy)))))
 (let ((pixel (make-pixel 1 #f 'red)))
   (point-y-set! pixel pixel)
   (let ((copy (round-trip pixel)))
     (list (point-x copy) (eq? (point-y copy) copy) (pixel-color copy))))
 (let ((table (make-eq-hashtable)))
   (hashtable-set! table 'key '(value))
   (hashtable-ref (round-trip table) 'key #f))
 (length (round-trip (iota 100000)))
 (let ((port (open-bytevector-input-port (encode 1 2))))
   (let* ((a (fasl-read port)) (b (fasl-read port)))
     (list a b (fasl-read port))))
 (begin (with-output-to-file "text" (lambda () (write '(a "b"))))
        (fasl-file "text" "binary")
        (call-with-port (open-file-input-port "binary") fasl-read))
 (encode car)
 (fasl-write 1 (open-output-string)))
