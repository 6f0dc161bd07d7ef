;; Calls of every shape give the same results once they are direct or inlined.
(import (rnrs))

(define (show . values) (write values) (newline))
(define many 600000)
;; Hides a procedure from the static compiler.
(define (hidden procedure) (vector-ref (list->vector (list procedure)) 0))

(define (total procedure)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (procedure i)))) ((= i many) sum)))
(define (adder n) (hidden (lambda (x) (+ x n))))
(show (map total (list (adder 1) (adder 2) (hidden -) (adder 0.5) (hidden (lambda all (length all))))))

(define several
  (hidden (case-lambda ((a) 1) ((a b) 2) ((a b c . more) (+ 3 (length more))))))
(show (total (lambda (i) (+ (several i) (several i i) (several i i i) (several 1 2 3 4 5)))))

(define wide (hidden (lambda (a b c d e f g h i j . more) (+ a (- j i) (length more)))))
(show (total (lambda (i) (wide i 2 3 4 5 6 7 8 9 i 'x 'y))))

(define split (hidden (lambda (i) (values (div i 7) (* 0.5 (mod i 7))))))
(define split-later (hidden (lambda (i) (split (+ i 1)))))
(show (total (lambda (i) (let-values (((q r) (split-later i))) (+ q r))))
      (total (lambda (i) (let-values ((all (split i))) (length all))))
      (total (lambda (i) (split i) 1)))

;; A few targets at one call, and then many.
(define (in-turn . procedures)
  (let ((all (list->vector procedures)))
    (lambda (i) ((vector-ref all (mod i (vector-length all))) i))))
(show (total (in-turn (adder 1) -))
      (total (in-turn (adder 1) - + abs (lambda (x) 1) (lambda (x) (* x x)))))

;; Each procedure that it is given gets a version of it.
(define fold-tree
  (hidden (lambda (combine leaf tree)
            (if (pair? tree)
                (combine (fold-tree combine leaf (car tree)) (fold-tree combine leaf (cdr tree)))
                (leaf tree)))))
(define tree '(((1 . 2) . 3) . (4 . (5 . 6))))
(show (total (lambda (i) (+ (fold-tree + (lambda (x) (* x i)) tree) (fold-tree max - tree)))))

;; Inlining keeps tail calls proper.
(define ping (hidden (lambda (n) (if (= n 0) 'ping (pong (- n 1))))))
(define pong (hidden (lambda (n) (if (= n 0) 'pong (ping (- n 1))))))
(show (ping 1000001))
