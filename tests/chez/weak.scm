(import (chezscheme) (cases))

(define (collect-all) (collect (collect-maximum-generation)))
(define (fresh name) (string-copy name))
(define kept (fresh "kept"))

(define (after-collection value)
  (collect-all)
  value)

(define (broken pair) (map bwp-object? (list (car pair) (cdr pair))))

(cases
 (weak-cons 1 2) (ephemeron-cons 1 '(2))
 (map (lambda (x) (list (pair? x) (weak-pair? x) (ephemeron-pair? x)))
      (after-collection (list (weak-cons 1 2) (ephemeron-cons 1 2) (cons 1 2) 'a)))
 (after-collection (weak-cons kept (fresh "cdr")))
 (broken (after-collection (weak-cons (fresh "a") (fresh "b"))))
 (broken (after-collection (let ((key (fresh "a"))) (weak-cons key (list key)))))
 (after-collection (ephemeron-cons kept (fresh "cdr")))
 (broken (after-collection (let ((key (fresh "a"))) (ephemeron-cons key (list key)))))
 (broken (after-collection (weak-cons (make-vector 100000 0) 1)))
 (let ((pair (weak-cons kept 1)))
   (collect-all)
   (set-car! pair (fresh "later"))
   (broken (after-collection pair)))
 (let ((pair (weak-cons (fresh "young") 1)))
   (collect 0)
   (broken pair)))

;; Each cdr is the key of the next ephemeron.
(define (chain first length)
  (let loop ((key first) (length length) (pairs '()))
    (if (zero? length)
        pairs
        (let ((next (fresh "link")))
          (loop next (- length 1) (cons (ephemeron-cons key next) pairs))))))

(define (count-broken pairs)
  (length (filter bwp-object? (map car (after-collection pairs)))))

(cases (count-broken (chain kept 100)) (count-broken (chain (fresh "head") 100)))

(define (drain guardian)
  (collect-all)
  (let loop ((found '()))
    (let ((object (guardian)))
      (if object (loop (cons object found)) (sort string<? found)))))

(define guardian (make-guardian))

(cases
 (map guardian? (list guardian car 1)) (guardian)
 (begin (for-each guardian (list (fresh "a") kept (fresh "b"))) (drain guardian)) (drain guardian)
 (let ((twice (fresh "twice"))) (guardian twice) (guardian twice) (void)) (drain guardian)
 (begin (guardian (fresh "object") (fresh "representative")) (drain guardian))
 (let* ((object (fresh "saved")) (pair (weak-cons object #f)))
   (guardian object)
   (collect-all)
   (let ((seen (car pair))) (list seen (eq? seen (guardian)))))
 (let* ((object (fresh "lost")) (pair (weak-cons object #f)))
   (guardian object "stand-in")
   (collect-all)
   (let ((seen (car pair))) (list (bwp-object? seen) (guardian))))
 (let* ((key (fresh "key")) (pair (ephemeron-cons key (fresh "value"))))
   (guardian key)
   (let ((found (drain guardian))) (list found pair)))
 (let* ((object (fresh "unguarded")) (pair (weak-cons object #f)))
   ((make-guardian) object)
   (broken (after-collection pair)))
 (begin
   (let ((inner (make-guardian))) (inner (fresh "nested")) (guardian inner))
   (collect-all)
   ((guardian)))
 (unregister-guardian guardian) (unregister-guardian guardian) (unregister-guardian car))

(define (survivors make value-for)
  (let ((table (make)))
    (for-each (lambda (key) (hashtable-set! table key (value-for key)))
              (list kept (fresh "a") (fresh "b")))
    (collect-all)
    (list (hashtable-size table) (vector-sort string<? (hashtable-keys table))
          (hashtable-ref table kept #f))))

(cases
 (survivors make-weak-eq-hashtable string-length) (survivors make-weak-eqv-hashtable list)
 (survivors make-ephemeron-eq-hashtable list) (survivors make-ephemeron-eqv-hashtable list))

(define (total) (+ (bytes-allocated) (bytes-deallocated) (- (initial-bytes-allocated))))

(cases
 (collect-maximum-generation) (collect-maximum-generation 0) (collect-notify)
 (collect 5) (collect 0 2) (collect 'a) (bytes-allocated 'a)
 (parameterize ((collect-notify #t)) (collect 0 1) 'notified)
 (let ((before (collections))) (collect) (> (collections) before))
 (let* ((before (total)) (vector (make-vector 100000 0)))
   (collect)
   (list (vector-length vector) (>= (- (total) before) 800000) (>= (bytes-allocated) 800000)))
 (begin (reset-maximum-memory-bytes!)
        (let* ((used (bytes-allocated)) (held (current-memory-bytes)))
          (<= used held (maximum-memory-bytes))))
 (compute-size 1) (compute-size (let ((shared (list 1 2))) (cons shared shared))) kept)

;; The usual way to finalize: drain a guardian after each collection.
(define finalized 0)

(define (finalize)
  (collect)
  (do () ((not (guardian))) (set! finalized (+ finalized 1))))

(cases
 (collect-trip-bytes) (collect-trip-bytes 0) (collect-request-handler 1)
 (parameterize ((collect-request-handler finalize) (collect-trip-bytes 100000))
   (do () ((> finalized 1000) 'finalized)
     (guardian (make-string 100))))
 (let ((calls 0))
   (parameterize ((collect-request-handler (lambda () (set! calls (+ calls 1)))))
     (collect-rendezvous)
     (positive? calls)))
 (parameterize ((collect-request-handler void)) (length (iota 100000))))
