;; Recompiled code goes when the code that it came from does.
(import (rnrs) (rnrs eval) (only (chezscheme) collect weak-cons bwp-object?))

(define base (environment '(rnrs)))

;; Makes code that alone refers to an object, runs it until it has several versions, and
;; returns a weak pair of that object.
(define (run-and-drop n)
  (let* ((token (vector n))
         (procedure (eval `(lambda (x) (+ x (vector-ref ',token 0))) base))
         (driver (eval '(lambda (f x) (do ((i 0 (+ i 1)) (x x (f x))) ((= i 600000) x))) base)))
    (driver procedure 1)
    (driver procedure 1.5)
    (weak-cons token '())))

(let ((pairs (map run-and-drop '(1 2 3 4 5 6))))
  ;; What the latest eval made may last until the next.
  (eval 1 base)
  (collect)
  (write (map (lambda (pair) (bwp-object? (car pair))) pairs))
  (newline))
