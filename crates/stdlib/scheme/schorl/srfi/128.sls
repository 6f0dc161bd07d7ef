;;; SRFI 128: comparators.

(library (schorl srfi 128)
  (export comparator? comparator-ordered? comparator-hashable? make-comparator
          make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt
          make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>
          (rename (bounded:string-hash string-hash)))
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl records)
          (schorl equal) (schorl unicode) (schorl srfi arguments)
          (schorl srfi 128 defaults))

  (define-record-type (comparator new-comparator comparator?)
    (sealed #t)
    (opaque #t)
    (fields (immutable type-test type-test)
            (immutable equality equality)
            (immutable ordering ordering)
            (immutable hash hash-function)))

  (define-syntax check-comparators
    (syntax-rules ()
      ((_ who value ...)
       (begin (check who (comparator? value) "a comparator" value) ...))))

  (define (anything? value) #t)

  (define (no-ordering a b)
    (fail '<? "the comparator has no ordering for" a b))

  (define (no-hash value)
    (fail 'comparator-hash "the comparator has no hash function for" value))

  ;; As in the SRFI's earlier versions, #t asks for the obvious test or equality.
  (define (make-comparator is? same? less? hash)
    (let* ((less? (or less? no-ordering))
           (hash (or hash no-hash))
           (is? (if (eq? is? #t) anything? is?))
           (same? (if (eq? same? #t)
                      (lambda (a b) (not (or (less? a b) (less? b a))))
                      same?)))
      (check-procedures 'make-comparator is? same? less? hash)
      (new-comparator is? same? less? hash)))

  (define-syntax define-on-comparator
    (syntax-rules ()
      ((_ comparator ((name argument ...) value) ...)
       (begin
         (define (name comparator argument ...)
           (check-comparators 'name comparator)
           value)
         ...))))

  (define-on-comparator it
    ((comparator-ordered?) (not (eq? (ordering it) no-ordering)))
    ((comparator-hashable?) (not (eq? (hash-function it) no-hash)))
    ((comparator-type-test-predicate) (type-test it))
    ((comparator-equality-predicate) (equality it))
    ((comparator-ordering-predicate) (ordering it))
    ((comparator-hash-function) (hash-function it))
    ((comparator-test-type value) ((type-test it) value))
    ((comparator-check-type value)
     (or ((type-test it) value)
         (wrong-type 'comparator-check-type "a value of the comparator's type" value)))
    ((comparator-hash value) ((hash-function it) value))
    ((comparator-register-default!)
     (unless (eq? it default-comparator)
       (register-type! (type-test it) (equality it) (ordering it) (hash-function it)))))

  ;;; Comparing

  (define-syntax define-relations
    (syntax-rules ()
      ((_ (it a b) (name holds?) ...)
       (begin
         (define name
           (case-lambda
             ((it a b)
              (check-comparators 'name it)
              holds?)
             ((it a b . others)
              (let loop ((a a) (b b) (others others))
                (and (name it a b)
                     (or (null? others) (loop b (car others) (cdr others))))))))
         ...))))

  (define-relations (it a b)
    (=? ((equality it) a b))
    (<? ((ordering it) a b))
    (>? ((ordering it) b a))
    (<=? (or ((equality it) a b) ((ordering it) a b)))
    (>=? (or ((equality it) a b) ((ordering it) b a))))

  (define-syntax comparator-if<=>
    (syntax-rules ()
      ((_ left right less equal greater)
       (comparator-if<=> (make-default-comparator) left right less equal greater))
      ((_ comparator left right less equal greater)
       (let ((it comparator) (a left) (b right))
         (cond ((=? it a b) equal)
               ((<? it a b) less)
               (else greater))))))

  ;;; Standard comparators

  (define (comparator-with same?)
    (new-comparator anything? same? default<? default-hash))

  (define default-comparator (comparator-with default=?))
  (define eq-comparator (comparator-with eq?))
  (define eqv-comparator (comparator-with eqv?))
  (define equal-comparator (comparator-with equal?))

  (define (make-default-comparator) default-comparator)
  (define (make-eq-comparator) eq-comparator)
  (define (make-eqv-comparator) eqv-comparator)
  (define (make-equal-comparator) equal-comparator)

  (define-syntax hash-bound
    (syntax-rules () ((_) #x10000000000)))

  (define-syntax hash-salt
    (syntax-rules () ((_) #x9E3779B9)))

  ;;; Compound comparators, which are ordered or hashable if their parts are

  (define (make-pair-comparator head tail)
    (check-comparators 'make-pair-comparator head tail)
    (make-comparator
     (lambda (value)
       (and (pair? value) ((type-test head) (car value)) ((type-test tail) (cdr value))))
     (lambda (a b)
       (and (=? head (car a) (car b)) (=? tail (cdr a) (cdr b))))
     (and (comparator-ordered? head)
          (comparator-ordered? tail)
          (lambda (a b)
            (if (=? head (car a) (car b))
                (<? tail (cdr a) (cdr b))
                (<? head (car a) (car b)))))
     (and (comparator-hashable? head)
          (comparator-hashable? tail)
          (lambda (pair)
            (mix-hashes (mix-hashes 1 (comparator-hash head (car pair)))
                        (comparator-hash tail (cdr pair)))))))

  (define (make-list-comparator element is? empty? head tail)
    ;; Calls `decide` with what follows the equal elements at the front.
    (define (after-common-front decide)
      (lambda (a b)
        (let loop ((a a) (b b))
          (if (and (not (empty? a)) (not (empty? b)) (=? element (head a) (head b)))
              (loop (tail a) (tail b))
              (decide a b)))))
    (check-comparators 'make-list-comparator element)
    (check-procedures 'make-list-comparator is? empty? head tail)
    (make-comparator
     (lambda (value)
       (and (is? value)
            (let loop ((rest value))
              (or (empty? rest)
                  (and ((type-test element) (head rest)) (loop (tail rest)))))))
     (after-common-front (lambda (a b) (and (empty? a) (empty? b))))
     (and (comparator-ordered? element)
          (after-common-front
           (lambda (a b)
             (and (not (empty? b)) (or (empty? a) (<? element (head a) (head b)))))))
     (and (comparator-hashable? element)
          (lambda (list)
            (do ((rest list (tail rest))
                 (hash 1 (mix-hashes hash (comparator-hash element (head rest)))))
                ((empty? rest) hash))))))

  (define (make-vector-comparator element is? length ref)
    (define (first-difference a b)
      (let loop ((i 0))
        (and (< i (length a))
             (if (=? element (ref a i) (ref b i)) (loop (+ i 1)) i))))
    (check-comparators 'make-vector-comparator element)
    (check-procedures 'make-vector-comparator is? length ref)
    (make-comparator
     (lambda (value)
       (and (is? value)
            (let loop ((i 0))
              (or (= i (length value))
                  (and ((type-test element) (ref value i)) (loop (+ i 1)))))))
     (lambda (a b)
       (and (= (length a) (length b)) (not (first-difference a b))))
     (and (comparator-ordered? element)
          (lambda (a b)
            (if (= (length a) (length b))
                (let ((i (first-difference a b)))
                  (and i (<? element (ref a i) (ref b i))))
                (< (length a) (length b)))))
     (and (comparator-hashable? element)
          (lambda (vector)
            (do ((i 0 (+ i 1))
                 (hash 1 (mix-hashes hash (comparator-hash element (ref vector i)))))
                ((= i (length vector)) hash)))))))
