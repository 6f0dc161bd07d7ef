(import (rnrs))

(define (show . values)
  (write values)
  (newline))

(show 'escape (+ 1 (call/cc (lambda (k) (+ 10 (k 2))))))
(show 'return (+ 1 (call/cc (lambda (k) 2))))

;; Any number of values pass through a continuation, called or returned to.
(define (all thunk) (call-with-values thunk list))
(show (all (lambda () (call/cc (lambda (k) (k)))))
      (all (lambda () (call/cc (lambda (k) (k 1 2 3 4 5 6 7 8 9 10)))))
      (all (lambda () (call/cc (lambda (k) (values 1 2)))))
      (all (lambda () (call/cc (lambda (k) (values))))))

;; Each re-entry sees the frames as they were, however the stack was cut up.
(define (reenter depth)
  (let ((again #f) (sums '()))
    (let ((sum (let descend ((n depth))
                 (if (= n 0)
                     (call/cc (lambda (k) (set! again k) 0))
                     (let ((cell (list n)))
                       (+ (descend (- n 1)) (car cell)))))))
      (set! sums (cons sum sums))
      (if (< (length sums) 3) (again (length sums)) (reverse sums)))))
(show (reenter 1) (reenter 20) (reenter 3000))

;; A generator: two continuations take turns.
(define (leaves tree)
  (define return #f)
  (define (resume)
    (let walk ((tree tree))
      (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
            ((not (null? tree))
             (call/cc (lambda (k)
                        (set! resume (lambda () (k #f)))
                        (return tree))))))
    (return 'done))
  (lambda () (call/cc (lambda (k) (set! return k) (resume)))))
(let ((next (leaves '((a (b)) () ((c) d)))))
  (let loop ((seen '()))
    (let ((leaf (next)))
      (if (eq? leaf 'done) (show (reverse seen)) (loop (cons leaf seen))))))

(show (apply + '()) (apply list 1 '(2)) (apply list 1 2 '())
      (apply list 1 2 3 4 '(5 6 7 8 9 10 11))
      (apply apply list '(1 (2)))
      (apply call/cc (list (lambda (k) (apply k '(5))))))

;; A rest list is fresh.
(let ((arguments (list 1 2)))
  (show (eq? arguments (apply (lambda rest rest) arguments))))

;; Frames of each size come back whole, by a return and by a jump.
(define-syntax keeping
  (syntax-rules ()
    ((_ (variable value) ...)
     (lambda (receiver seed)
       (let ((variable (+ seed value)) ...)
         (let ((result (call/cc receiver)))
           (list result variable ...)))))))
(for-each (lambda (keep) (show (keep (lambda (k) 'returned) 10) (keep (lambda (k) (k 'jumped)) 20)))
          (list (keeping)
                (keeping (a 1))
                (keeping (a 1) (b 2))
                (keeping (a 1) (b 2) (c 3))
                (keeping (a 1) (b 2) (c 3) (d 4))
                (keeping (a 1) (b 2) (c 3) (d 4) (e 5))))
