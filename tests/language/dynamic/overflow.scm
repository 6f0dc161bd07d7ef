;; Code that was recompiled for fixnums still gives exact results beyond them.
(import (rnrs))

(define (show . values) (write values) (newline))
(define many 600000)
(define top (greatest-fixnum))
(define bottom (least-fixnum))

(define (count-from start step)
  (do ((i 0 (+ i 1)) (x start (+ x step))) ((= i many) (- x start))))
(show (count-from 0 1) (count-from (- top many -5) 1) (count-from (+ bottom many -5) -1))

(define (down-from start)
  (do ((i 0 (+ i 1)) (x start (- x 3))) ((= i many) (- x start))))
(show (down-from 0) (down-from (+ bottom (* 2 many))))

(define-syntax check
  (syntax-rules ()
    ((_ operator (a b) ...)
     (let ((hot (lambda (x y) (let ((z (operator x y))) (if (< z 0) (- z 1) (+ z 1))))))
       (define (heat procedure) (do ((i 0 (+ i 1))) ((= i many)) (procedure (* i 6) 3)))
       (for-each heat (list hot))
       (show 'operator (hot a b) ...)))))
(check + (top 0) (top top) (bottom -1) ((+ top 1) -5))
(check - (bottom 1) (0 bottom) (top -1) ((+ top 1) 2))
(check * (top 2) (bottom -1) (3037000500 3037000500) ((+ top 1) 0))
(check / (7 2) (bottom -1) (6 -3))
(check div (bottom -1) (-7 2) (7 -2))
(check mod (bottom -1) (-7 2) ((+ top 2) 2))
(check bitwise-and (top bottom) ((+ top 2) 7))
