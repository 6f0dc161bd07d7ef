(import (scheme base) (scheme char) (prefix (srfi 69) basic-) (srfi 125) (srfi 128)
        (srfi 132) (examples))

(define default (make-default-comparator))
(define numbers (make-comparator real? = < number-hash))
(define unordered (make-comparator symbol? eq? #f #f))
(define lists (make-list-comparator numbers list? null? car cdr))
(define vectors (make-vector-comparator numbers vector? vector-length vector-ref))

(define-record-type point (make-point x) point? (x point-x))

(examples "comparators"
  (list (comparator? default) (comparator-ordered? unordered) (comparator-hashable? numbers)
        (comparator-ordered? (make-pair-comparator numbers unordered)))
  => (#t #f #t #f)
  (list (comparator-test-type lists '(1 a)) (comparator-check-type vectors #(1))) => (#f #t)
  (map (lambda (related?) (related? numbers 1 2 2)) (list =? <? >? <=? >=?)) => (#f #f #f #t #f)
  (list (<? lists '() '(1 3) '(2)) (<? vectors #(2) #(1 3) #(1 4)) (=? lists '(1) '(1.0))
        (<? (make-pair-comparator numbers numbers) '(1 . 2) '(1 . 3) '(2 . 0)))
  => (#t #t #t #t)
  (list-sort (comparator-ordering-predicate default)
             '(#(1) 2 1+i 1 b a "s" #\c #t #f (1 2) (1) () #u8(2) #u8(1)))
  => (#u8(1) #u8(2) () (1) (1 2) #f #t #\c "s" a b 1 1+i 2 #(1))
  (map (lambda (comparator)
         (= (comparator-hash comparator '(1 1/2)) (comparator-hash comparator '(1.0 0.5))))
       (list default lists))
  => (#t #t)
  (list (= (char-ci-hash #\a) (char-ci-hash #\A)) (= (default-hash "a") (string-hash "a"))
        (< (hash-salt) (hash-bound)) (= (boolean-hash #t) (boolean-hash #f)))
  => (#t #t #t #f)
  (let ((ring (list 1))) (set-cdr! ring ring) (exact-integer? (default-hash ring))) => #t
  (let ((a (make-point 1)) (b (make-point 1)))
    (list (=? default a b) (eq? (<? default a b) (<? default b a))))
  => (#f #f)
  (begin
    (comparator-register-default!
     (make-comparator point? #t (lambda (a b) (< (point-x a) (point-x b))) point-x))
    (list (=? default (list (make-point 1)) (list (make-point 1)))
          (comparator-if<=> (make-point 2) (make-point 1) 'less 'same 'greater)
          (default-hash (make-point 7))))
  => (#t greater 7)
  (let ()
    (comparator-register-default! (make-default-comparator))
    (comparator-register-default! (make-comparator procedure? eq? #f default-hash))
    (list (=? default car car) (default-hash car) (exact-integer? (default-hash (current-output-port)))))
  => (#t 0 #t)
  (begin
    (comparator-register-default!
     (make-comparator port? (comparator-equality-predicate default)
                      (comparator-ordering-predicate default) default-hash))
    (let ((a (open-input-string "")) (b (open-input-string "")))
      (list (=? default a b) (eq? (<? default a b) (<? default b a)))))
  => (#f #f)
  (<? unordered 'a 'b) !! <?
  (comparator-check-type numbers 'a) !! comparator-check-type
  (=? eq? 1 1) !! =?)

(define (table . entries) (alist->hash-table entries default))
(define (ab) (table '(a . 1) '(b . 2) '(a . 3)))
(define (bc) (table '(b . 20) '(c . 30)))

(define (changed change!)
  (let ((table (ab)))
    (change! table)
    (hash-table->alist table)))

(examples "hash tables"
  (list (hash-table-ref (ab) 'a) (hash-table-ref (ab) 'z list) (hash-table-ref (ab) 'b list -)
        (hash-table-ref/default (ab) 'z 0) (hash-table-contains? (ab) 'b)
        (hash-table-empty? (ab)) (hash-table-size (ab)))
  => (1 () -2 0 #t #f 2)
  (map changed
       (list (lambda (t) (hash-table-set! t 'c 3 'a 0))
             (lambda (t) (hash-table-update! t 'c - (lambda () 5)))
             (lambda (t) (hash-table-update!/default t 'a - 0))
             (lambda (t) (hash-table-intern! t 'a list) (hash-table-intern! t 'c list))
             (lambda (t) (hash-table-map! list t))
             (lambda (t) (hash-table-prune! (lambda (key n) (odd? n)) t))
             hash-table-clear!))
  => (((a . 0) (b . 2) (c . 3)) ((a . 1) (b . 2) (c . -5)) ((a . -1) (b . 2))
      ((a . 1) (b . 2) (c)) ((a a 1) (b b 2)) ((b . 2)) ())
  (hash-table-delete! (ab) 'a 'z 'b) => 2
  (let ((table (hash-table-unfold zero? (lambda (n) (values n n)) (lambda (n) (- n 1))
                                  200000 (make-eqv-comparator))))
    (do ((sum 0 (let-values (((key value) (hash-table-pop! table))) (+ sum key))))
        ((hash-table-empty? table) sum)))
  => 20000100000
  (hash-table-entries (ab)) => (values (a b) (1 2))
  (list (hash-table-keys (ab)) (hash-table-values (ab)) (hash-table-map->list list (ab))
        (hash-table-find (lambda (key n) (and (even? n) key)) (ab) list)
        (hash-table-count (lambda (key n) (odd? n)) (ab))
        (hash-table-fold list 0 (ab)) (hash-table-fold (ab) list 0))
  => ((a b) (1 2) ((a 1) (b 2)) b 1 (b 2 (a 1 0)) (b 2 (a 1 0)))
  (map hash-table->alist (list (hash-table-map - (ab)) (hash-table-map - default (bc))))
  => (((a . -1) (b . -2)) ((b . -20) (c . -30)))
  (map (lambda (combine!) (hash-table->alist (combine! (ab) (bc))))
       (list hash-table-union! hash-table-intersection! hash-table-difference! hash-table-xor!
             basic-hash-table-merge!))
  => (((a . 1) (b . 2) (c . 30)) ((b . 2)) ((a . 1)) ((a . 1) (c . 30)) ((a . 1) (b . 20) (c . 30)))
  (map hash-table-mutable?
       (list (hash-table default 1 2) (hash-table-copy (ab)) (hash-table-copy (ab) #t)
             (basic-hash-table-copy (ab)) (hash-table-empty-copy (hash-table default))))
  => (#f #f #t #t #t)
  (list (hash-table=? numbers (ab) (hash-table default 'b 2.0 'a 1)) (hash-table=? numbers (ab) (bc)))
  => (#t #f)
  (map (lambda (arguments)
         (hash-table-size (apply basic-alist->hash-table '(("a") ("A") ("a")) arguments)))
       (list '() (list string-ci=?) (list string=? basic-string-hash)
             (list string-ci=? (lambda (key bound) (basic-string-ci-hash key bound)))))
  => (2 1 2 1)
  (let* ((key (list 1)) (before (hash-by-identity key)))
    (set-car! key 2)
    (list (= before (hash-by-identity key)) (< (hash key 3) 3) (< (string-hash "abc" 3) 3)))
  => (#t #t #t)
  (let ((table (basic-make-hash-table)))
    (list (eq? (hash-table-equivalence-function table) equal?)
          (eq? (hash-table-hash-function table) hash)))
  => (#t #t)
  (hash-table-ref (ab) 'z) !! hash-table-ref
  (hash-table-update! (ab) 'z -) !! hash-table-update!
  (hash-table-set! (hash-table default) 1 2) !! hash-table-set!
  (hash-table-set! (ab) 1 2 3) !! hash-table-set!
  (hash-table-pop! (table)) !! hash-table-pop!
  (make-hash-table 5) !! make-hash-table)
