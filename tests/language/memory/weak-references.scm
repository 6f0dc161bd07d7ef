;; Weak pairs, ephemerons, guardians and weak tables, made and used while collections happen.
(import (chezscheme))

(define (show . values) (write values) (newline))
(define (count keep? items) (length (filter keep? items)))

;; One key of each layout, since the collector finds their marks in different ways.
(define-record-type thing (fields number))
(define makers
  (vector list vector box make-thing number->string fxvector
          (lambda (n) (lambda () n))
          (lambda (n) (+ n (expt 2 70)))
          (lambda (n) (string->symbol (string-append "weak-key-" (number->string n))))
          (lambda (n) (make-vector (if (< n 20) 17000 2) n))))

(define (make-key n) ((vector-ref makers (mod n (vector-length makers))) n))

(define guardian (make-guardian))
(define weak-table (make-weak-eq-hashtable))
(define ephemeron-table (make-ephemeron-eq-hashtable))
(define weak-pairs '())
(define ephemerons '())

;; Every third key stays alive.
(define kept
  (fold-left (lambda (kept n)
               (let ((key (make-key n)))
                 (set! weak-pairs (cons (weak-cons key n) weak-pairs))
                 (set! ephemerons (cons (ephemeron-cons key (list key n)) ephemerons))
                 (hashtable-set! weak-table key n)
                 (hashtable-set! ephemeron-table key (list key))
                 (guardian key n)
                 (assert (and (weak-pair? (car weak-pairs)) (not (weak-pair? weak-pairs))))
                 (if (zero? (mod n 3)) (cons (cons key n) kept) kept)))
             '()
             (iota 60)))

(collect)

(show (count bwp-object? (map car weak-pairs)) (count bwp-object? (map cdr ephemerons))
      (count weak-pair? weak-pairs) (count ephemeron-pair? ephemerons)
      (hashtable-size weak-table) (hashtable-size ephemeron-table))

(show (let loop ((numbers '()))
        (let ((n (guardian)))
          (if n (loop (cons n numbers)) (list (length numbers) (apply + numbers))))))

(show (sort < (unregister-guardian guardian)))

(show (for-all (lambda (entry)
                 (let ((key (car entry)) (n (cdr entry)))
                   (and (eqv? (cdr (assq key weak-pairs)) n)
                        (equal? (cdr (assq key ephemerons)) (list key n))
                        (eqv? (hashtable-ref weak-table key #f) n)
                        (eq? (car (hashtable-ref ephemeron-table key #f)) key))))
               kept))

;; A key that only a continuation in the cdr of another ephemeron holds.
(define inner #f)
(define outer
  (let ((key (list 'key)))
    (set! inner (ephemeron-cons key 'value))
    (let ((pair (call/cc (lambda (k) (ephemeron-cons kept k)))))
      (if (pair? pair) pair (length key)))))
(collect)
(show inner (procedure? (cdr outer)) (length kept))
