(import (scheme base) (scheme cxr) (srfi 1) (examples))

(define (fresh) (list 1 2 3 4 5))
(define ring (circular-list 1 2))

(examples "constructors and predicates"
  (xcons 1 2) => (2 . 1)
  (cons* 1 2 '(3)) => (1 2 3)
  (list-tabulate 3 -) => (0 -1 -2)
  (take ring 5) => (1 2 1 2 1)
  (list (iota 0) (iota 3) (iota 2 5) (iota 3 1 -1/2)) => (() (0 1 2) (5 6) (1 1/2 0))
  (map (lambda (test) (map test (list '() '(1) '(1 . 2) 7 ring)))
       (list proper-list? dotted-list? circular-list? not-pair?))
  => ((#t #t #f #f #f) (#f #f #t #t #f) (#f #f #f #f #t) (#t #f #f #t #f))
  (map null-list? (list '() ring)) => (#t #f)
  (list (list= =) (list= = '(1) '(1.0) '(1)) (list= = '(1) '(1) '(1 2))) => (#t #t #f)
  (list (length+ '(1 2)) (length+ ring)) => (2 #f)
  (iota -1) !! iota
  (null-list? 5) !! null-list?
  (length+ '(1 . 2)) !! length+)

(examples "selectors"
  (map (lambda (select) (select (iota 10 1)))
       (list first second third fourth fifth sixth seventh eighth ninth tenth))
  => (1 2 3 4 5 6 7 8 9 10)
  (car+cdr '(1 . 2)) => (values 1 2)
  (list (take '(1 2 . 3) 2) (drop '(1 2 . 3) 2)) => ((1 2) 3)
  (list (take-right '(1 2 . 3) 1) (drop-right '(1 2 . 3) 0)) => ((2 . 3) (1 2))
  (list (take! (fresh) 2) (take! (fresh) 0) (drop-right! (fresh) 2)) => ((1 2) () (1 2 3))
  (split-at (fresh) 2) => (values (1 2) (3 4 5))
  (split-at! (fresh) 5) => (values (1 2 3 4 5) ())
  (list (last '(1 2 . 3)) (last-pair '(1 2 . 3))) => (2 (2 . 3))
  (third '(1 2)) !! third
  (take '(1) 2) !! take
  (take-right ring 1) !! take-right
  (last '()) !! last
  (last ring) !! last)

(examples "appending and zipping"
  (list (append!) (append! '() (list 1) '() (list 2) 3)) => (() (1 2 . 3))
  (list (concatenate '((1) () (2) 3)) (concatenate! (list (list 1) (list 2))))
  => ((1 2 . 3) (1 2))
  (list (reverse! (fresh)) (append-reverse '(2 1) 3) (append-reverse! (list 2 1) '(3)))
  => ((5 4 3 2 1) (1 2 . 3) (1 2 3))
  (zip '(a b c) ring) => ((a 1) (b 2) (c 1))
  (unzip1 '((1) (2))) => (1 2)
  (unzip3 '((1 a x) (2 b y))) => (values (1 2) (a b) (x y))
  (unzip5 '((1 2 3 4 5))) => (values (1) (2) (3) (4) (5))
  (concatenate '(1 (2))) !! concatenate
  (zip ring ring) !! zip
  (unzip2 '((1))) !! unzip2)

(examples "folding and mapping"
  (list (fold cons* '() '(1 2)) (fold cons* '() '(a b c) ring)
        (fold cons* '() '(a b) '(c d) '(e)))
  => ((2 1) (c 1 b 2 a 1) (a c e))
  (list (fold-right cons 0 '(1 2)) (fold-right cons* '() '(a b c) '(1 2))
        (fold-right cons* '() '(a b) '(c d) '(e f)))
  => ((1 2 . 0) (a 1 b 2) (a c e b d f))
  (pair-fold (lambda (pair tail) (set-cdr! pair tail) pair) '() (fresh)) => (5 4 3 2 1)
  (pair-fold-right cons* '() '(a b) '(1 2) '(x y)) => ((a b) (1 2) (x y) (b) (2) (y))
  (let ((seen '()))
    (pair-for-each (lambda (pair) (set! seen (cons pair seen))) '(1 2))
    seen)
  => ((2) (1 2))
  (list (reduce - 0 '(1 2 3 4)) (reduce - 'none '()) (reduce-right - 0 '(1 2 3 4)))
  => (2 none -2)
  (unfold not-pair? car cdr '(1 2 . 3) values) => (1 2 . 3)
  (unfold-right zero? - (lambda (n) (- n 1)) 3 '(end)) => (-1 -2 -3 end)
  (list (append-map list '(1 2) '(a b)) (append-map! (lambda (n) (iota n)) '(1 0 2)))
  => ((1 a 2 b) (0 0 1))
  (list (map! - (fresh)) (map! + (fresh) ring) (map-in-order + '(1 2 3) ring))
  => ((-1 -2 -3 -4 -5) (2 4 4 6 6) (2 4 4))
  (filter-map (lambda (n) (and (odd? n) (* n n))) (fresh)) => (1 9 25)
  (list (count even? (fresh)) (count < '(1 1 1) ring)) => (2 1)
  (fold + 0 '(1 . 2)) !! fold
  (fold + 0 ring) !! fold
  (fold + 0 ring ring) !! fold
  (fold 5 0 '()) !! fold
  (append-map values '(1 2)) !! append-map
  (map! + (fresh) '(1)) !! map!)

(examples "filtering and searching"
  (list (remove odd? (fresh)) (filter! odd? (fresh)) (remove! odd? (fresh)))
  => ((2 4) (1 3 5) (2 4))
  (partition! even? (fresh)) => (values (2 4) (1 3 5))
  (list (find even? ring) (find-tail even? '(1 2 3)) (find-tail even? '(1))) => (2 (2 3) #f)
  (list (any even? ring) (any < ring (cdr ring)) (any + '() '(1) '(2))) => (#t #t #f)
  (list (every values '(1 2)) (every + '()) (every + '(1 2) '(3 4) '(5 6))) => (2 #t 12)
  (every values '(1) '(2 3)) => (values 1 2)
  (list (list-index even? '(1 3 4)) (list-index = '(1 2) '(2 3))) => (2 #f)
  (list (take-while odd? '(1 3 4 5)) (take-while! odd? (fresh)) (drop-while odd? '(1 4 5)))
  => ((1 3) (1) (4 5))
  (span odd? '(1 2 3)) => (values (1) (2 3))
  (span! even? (fresh)) => (values () (1 2 3 4 5))
  (break even? '(1 3)) => (values (1 3) ())
  (break! even? (fresh)) => (values (1) (2 3 4 5))
  (any even? '(1 . 2)) !! any
  (every = '(1 . 2) '(1 2)) !! every)

(define (long) (append (iota 40) (iota 40 20)))

(examples "deleting and sets"
  (list (delete 3 (fresh)) (delete 3 (fresh) <) (delete! 1 (fresh)))
  => ((1 2 4 5) (1 2 3) (2 3 4 5))
  (delete-duplicates '(a b a (c) b (c))) => (a b (c))
  (delete-duplicates! (list 3 1 4 2) <) => (3 1)
  (map (lambda (same?) (equal? (delete-duplicates (long) same?) (iota 60)))
       (list eq? eqv? equal? =))
  => (#t #t #t #t)
  (alist-cons 'a 1 '()) => ((a . 1))
  (let* ((old '((a . 1))) (new (alist-copy old))) (list new (eq? (car old) (car new))))
  => (((a . 1)) #f)
  (list (alist-delete 1 '((1) (2) (1))) (alist-delete! 1 (list '(1) '(2)) <)) => (((2)) ((1)))
  (list (lset<= eq?) (lset<= eq? '(a) '(a b) '(b c a)) (lset<= eq? '(a b) '(a))) => (#t #t #f)
  (list (lset= eq? '(a b) '(b a a)) (lset= = '(1) '(1 2)) (lset= eqv? (long) (iota 60)))
  => (#t #f #t)
  (lset-adjoin eq? '(a b) 'c 'a 'c) => (c a b)
  (list (lset-union eq?) (lset-union eq? '(a b) '(b c d) '(e))) => (() (e d c a b))
  (lset-intersection eq? '(a b c a) '(c a) '(a)) => (a a)
  (lset-difference equal? (iota 43) (iota 40)) => (40 41 42)
  (lset-xor eq? '(a b c) '(c d)) => (b a d)
  (lset-diff+intersection eq? '(a b c) '(a) '(c)) => (values (b) (a c))
  (alist-delete 1 '(1)) !! alist-delete
  (lset-union eq? '(a) 'b) !! lset-union)
