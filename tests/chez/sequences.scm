#!chezscheme
(import (chezscheme) (cases))

(define (after change! object)
  (change! object)
  object)

(cases
 (char- #\f #\a) (char- 1 #\a)
 (after (lambda (s) (string-copy! "hello" 1 s 2 3)) (make-string 6 #\.))
 (after (lambda (s) (string-copy! s 0 s 1 3)) (string-copy "abcd"))
 (string-copy! "ab" 1 (make-string 4) 0 2) (string-copy! "ab" 0 (make-string 1) 0 2)
 (after (lambda (s) (substring-fill! s 1 3 #\b)) (make-string 4 #\a))
 (substring-fill! (make-string 2) 1 3 #\a) (substring-fill! (make-string 2) 0 1 'a)
 (vector-copy '#(1 2)) (after (lambda (v) (vector-set-fixnum! v 1 5)) (vector 0 0))
 (vector-set-fixnum! (vector 0) 0 'a) (vector-set-fixnum! (vector) 0 1)
 (let ((v (vector 'a))) (let* ((no (vector-cas! v 0 'b 'c)) (yes (vector-cas! v 0 'a 'd))) (list no yes v)))
 (vector-cas! (vector) 0 1 2))

(define (box-cycle)
  (after (lambda (b) (set-box! b (list 1 b))) (box #f)))

(cases
 (unbox (box 1)) (map box? (list (box 1) '(1) 1 "a")) (unbox '(1))
 (set-box! 1 2) (unbox (after (lambda (b) (set-box! b 2)) (box 1))) (map unbox (map box '(1 2)))
 (let ((b (box 1))) (let* ((no (box-cas! b 2 3)) (yes (box-cas! b 1 4))) (list no yes (unbox b))))
 (box-cas! 1 2 3) (eqv? (box 1) (box 1))
 (equal? (box '(1 "a")) (box (list 1 "a"))) (equal? (box 1) (box 2)) (equal? (box 1) '(1))
 (equal? (box-cycle) (box-cycle)) (= (equal-hash (box-cycle)) (equal-hash (box-cycle)))
 (length (member (box 1) (list 0 (box 1) 2)))
 (let ((b (box 0)) (again #f))
   (call/cc (lambda (k) (set! again k)))
   (set-box! b (+ (unbox b) 1))
   (if (< (unbox b) 3) (again #f) (unbox b))))

(cases
 (fxvector->list (fxvector 1 -2 (most-positive-fixnum))) (fxvector 1 'a)
 (fxvector->list (make-fxvector 2 7)) (fxvector-length (make-fxvector 3)) (make-fxvector -1)
 (make-fxvector 1 1.0) (map fxvector? (list (fxvector) (vector) (bytevector) 1))
 (fxvector-ref (fxvector 4 5) 1) (fxvector-ref (fxvector 4 5) 2) (fxvector-ref (fxvector 4) -1)
 (fxvector-ref (vector 4) 0) (fxvector-length '()) (fxvector-set! (fxvector 1) 0 'a)
 (fxvector->list (after (lambda (v) (fxvector-set! v 1 -9)) (list->fxvector '(1 2 3))))
 (list->fxvector '(1 . 2)) (fxvector->list '#(1))
 (fxvector->list (after (lambda (v) (fxvector-fill! v 3)) (fxvector 1 2)))
 (fxvector 1 2 3 4) (fxvector 1 2 3 4 5) '#vfx(1 2) (fxvector-ref '#vfx(3) 0) (unbox '#&(1)) (box "a")
 (fxvector-fill! (fxvector) 'a)
 (let* ((v (fxvector 1 2)) (copy (fxvector-copy v))) (list (eq? v copy) (equal? v copy)))
 (equal? (fxvector 1) (fxvector 1 2)) (equal? (fxvector 1) (vector 1))
 (= (equal-hash (fxvector 1 2)) (equal-hash (fxvector 1 2)))
 (let ((v (make-fxvector 100000 3))) (collect) (fxvector-ref v 99999)))

(define-syntax integers
  (syntax-rules ()
    ((_ (bits unsigned-ref unsigned-set! signed-ref signed-set!) ...)
     (begin
       (let ((bytes (bytevector 1 -2 3 -4 5 -6 7 -8 9)) (half (expt 2 (- bits 1))))
         (cases
          (unsigned-ref bytes 1 'big) (unsigned-ref bytes 1 'little)
          (signed-ref bytes 1 'big) (signed-ref bytes 2 'little) (signed-ref bytes 7 'big)
          (after (lambda (b) (unsigned-set! b 1 (+ half 1) 'big)) bytes)
          (after (lambda (b) (signed-set! b 0 (- half) 'little)) bytes)
          (unsigned-set! bytes 0 (* half 2) 'big) (signed-set! bytes 0 half 'big)))
       ...))))

(cases
 (bytevector -1 255 0) (bytevector 256) (bytevector -129)
 (bytevector->s8-list #vu8(1 255 128)) (s8-list->bytevector '(-128 127)) (s8-list->bytevector '(128)))

(integers
 (24 bytevector-u24-ref bytevector-u24-set! bytevector-s24-ref bytevector-s24-set!)
 (40 bytevector-u40-ref bytevector-u40-set! bytevector-s40-ref bytevector-s40-set!)
 (48 bytevector-u48-ref bytevector-u48-set! bytevector-s48-ref bytevector-s48-set!)
 (56 bytevector-u56-ref bytevector-u56-set! bytevector-s56-ref bytevector-s56-set!))
