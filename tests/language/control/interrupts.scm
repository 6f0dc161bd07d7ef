;; A handler may run at any poll, collect, and capture the continuation there.
(import (chezscheme))

(define (show x) (write x) (newline))

;; More flonums and objects are live than there are registers for.
(define (mix n)
  (let loop ((i 0) (a 1.5) (b 1e300) (c -0.25) (p '()) (q (vector 0)) (r "r") (s 0)
             (t (expt 2 70)) (u 'u) (v #\v) (w 3) (x (list 1)) (y 2) (z 4))
    (if (= i n)
        (list a b c (length p) (vector-ref q 0) r s t u v w x y z)
        (loop (+ i 1) (fl+ a 0.5) (fl* b -1.0) (fl- c a) (cons i p) (vector i) r (+ s i)
              (+ t 1) v u y (list (car x)) z w))))

(define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))

(define (round-robin ticks . thunks)
  (let loop ((queue (map make-engine thunks)) (switches 0) (done '()))
    (if (null? queue)
        (values done switches)
        ((car queue)
         ticks
         (lambda (left value) (loop (cdr queue) switches (cons value done)))
         (lambda (rest) (loop (append (cdr queue) (list rest)) (+ switches 1) done))))))

(for-each
 (lambda (ticks)
   (let-values (((done switches) (round-robin ticks (lambda () (mix 60)) (lambda () (deep 300)))))
     (show (list (and (member (mix 60) done) (memv 300 done) #t) (> switches 3)))))
 '(1 7))

;; A loop sees what a handler sets.
(define flag #f)
(define cell (list #f))
(parameterize ((timer-interrupt-handler (lambda () (set! flag #t) (set-car! cell #t))))
  (set-timer 50)
  (let wait () (unless flag (wait)))
  (set-car! cell #f)
  (set-timer 50)
  (let wait () (unless (car cell) (wait)))
  (show 'seen))

;; An engine goes on when `guard` comes back to raise again.
(show (with-exception-handler
       (lambda (object) 'ignored)
       (lambda ()
         (guard (object (#f 'never))
           ((make-engine (lambda () (raise-continuable 1) (let loop () (loop))))
            500
            list
            (lambda (rest) 'expired))))))

;; A macro that `eval` runs uses none of the ticks.
(show ((make-engine
        (lambda ()
          (eval '(let-syntax ((slow (lambda (form) (do ((i 0 (+ i 1))) ((= i 5000) i)))))
                   (slow))
                (environment '(rnrs)))))
       2000
       (lambda (left value) value)
       (lambda (rest) 'expired)))

(show (guard (c ((assertion-violation? c) (condition-message c)))
        (register-signal-handler 9 list)))

(show ((make-engine (lambda () (let ((k #f)) (call/cc (lambda (c) (set! k c))) (k 1))))
       100
       list
       (lambda (rest) 'expired)))
