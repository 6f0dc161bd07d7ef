;;; Generators and cooperative threads, made of `call/cc`.

(import (rnrs) (bench harness))

;; The result gives the next value that `produce` yields, and at last the end-of-file object.
(define (make-generator produce)
  (define return #f)
  (define resume #f)
  (define (yield value)
    (call/cc (lambda (k) (set! resume k) (return value))))
  (lambda ()
    (call/cc (lambda (k)
               (set! return k)
               (cond (resume (resume #f))
                     (else (produce yield)
                           (set! resume (lambda (ignored) (return (eof-object))))
                           (return (eof-object))))))))

(define-syntax for
  (syntax-rules (in)
    ((_ (name in generator) body ...)
     (let ((next generator))
       (do ((name (next) (next))) ((eof-object? name))
         body ...)))))

(define (range limit)
  (make-generator (lambda (yield) (do ((i 0 (+ i 1))) ((= i limit)) (yield i)))))

(define (generator-map f source)
  (make-generator (lambda (yield) (for (x in source) (yield (f x))))))

(define (generator-filter keep? source)
  (make-generator (lambda (yield) (for (x in source) (when (keep? x) (yield x))))))

(define (generator-sum source)
  (let ((sum 0))
    (for (x in source) (set! sum (+ sum x)))
    sum))

(define (permutations items)
  (make-generator
   (lambda (yield)
     (let choose ((left items) (chosen '()))
       (if (null? left)
           (yield chosen)
           (for-each (lambda (item) (choose (remv item left) (cons item chosen))) left))))))

(define (derangement? items)
  (let loop ((items items) (i 0))
    (or (null? items) (and (not (= (car items) i)) (loop (cdr items) (+ i 1))))))

(define-record-type queue
  (fields (mutable front) (mutable back))
  (protocol (lambda (new) (lambda () (new '() '())))))

(define (queue-empty? queue) (and (null? (queue-front queue)) (null? (queue-back queue))))
(define (enqueue! queue item) (queue-back-set! queue (cons item (queue-back queue))))
(define (dequeue! queue)
  (when (null? (queue-front queue))
    (queue-front-set! queue (reverse (queue-back queue)))
    (queue-back-set! queue '()))
  (let ((item (car (queue-front queue))))
    (queue-front-set! queue (cdr (queue-front queue)))
    item))

(define ready (make-queue))
(define (spawn thunk) (enqueue! ready (lambda () (thunk) (switch))))
(define (switch) ((dequeue! ready)))

(define-record-type channel
  (fields messages receivers)
  (protocol (lambda (new) (lambda () (new (make-queue) (make-queue))))))

(define (send! channel message)
  (if (queue-empty? (channel-receivers channel))
      (enqueue! (channel-messages channel) message)
      (let ((receiver (dequeue! (channel-receivers channel))))
        (enqueue! ready (lambda () (receiver message))))))

(define (receive! channel)
  (if (queue-empty? (channel-messages channel))
      (call/cc (lambda (k) (enqueue! (channel-receivers channel) k) (switch)))
      (dequeue! (channel-messages channel))))

;; Passes a counter round a ring of threads, and gives the thread at which it runs out.
(define (ring size count)
  (call/cc
   (lambda (finish)
     (let ((first (make-channel)))
       (let connect ((i 1) (in first))
         (let ((out (if (= i size) first (make-channel))))
           (spawn (lambda ()
                    (let loop ()
                      (let ((n (receive! in)))
                        (if (zero? n) (finish i) (send! out (- n 1)))
                        (loop)))))
           (when (< i size) (connect (+ i 1) out))))
       (send! first count)
       (switch)))))

(check "pipeline"
       (generator-sum (generator-map (lambda (x) (* x x))
                                     (generator-filter odd? (range (conceal 2000000)))))
       1333333333333000000)
(check "derangements"
       (generator-sum (generator-map (lambda (items) (if (derangement? items) 1 0))
                                     (permutations (conceal '(0 1 2 3 4 5 6 7 8)))))
       133496)
(check "ring of threads" (ring 503 (conceal 5000000)) 181)
