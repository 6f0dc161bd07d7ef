;; What is live depends on the optimizer, so this runs only with all of it on.
(define (show-calls)
  (call/cc
   (lambda (k)
     (let loop ((call (inspect/object k)))
       (when (> (call 'depth) 1)
         (let-values (((file line column) (call 'source-path)))
           (printf "~a ~a:~a ~s ~s\n" ((call 'code) 'name) line column ((call 'source) 'value)
                   (map (lambda (index)
                          (let ((variable (call 'ref index)))
                            (list (variable 'name) ((variable 'ref) 'value))))
                        (iota (call 'length)))))
         (loop (call 'link)))))))

(define (callee kept) (show-calls) kept)
(define (caller other) (list (callee (+ other 1)) other))
(caller 1)

(define (assigning)
  (let ((count 0))
    (call/cc (lambda (k) (((inspect/object k) 'ref 'count) 'set! 5)))
    (set! count (+ count 1))
    (lambda () count)))
(printf "~a\n" ((assigning)))

(let* ((top (call/cc inspect/object)) (depth (top 'depth)))
  (printf "~a ~a\n" ((top 'link* (- depth 1)) 'depth)
          (guard (raised ((assertion-violation? raised) 'no-link)) (top 'link* depth))))

;; One that only calls a continuation is an ordinary procedure.
(define (type-of x) ((inspect/object x) 'type))
(printf "~a ~a\n"
        (type-of (call/cc (lambda (k) k)))
        (type-of (call/cc (lambda (k) (lambda () (k 1))))))
