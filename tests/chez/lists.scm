(import (chezscheme) (cases))

(define (cycle . elements)
  (set-cdr! (last-pair elements) elements)
  elements)

(cases
 (list* 1) (list* 1 2 '(3)) (apply list* '(1 2)) (make-list 2 'a) (make-list -1 'a)
 (let* ((old (list 1 2)) (new (list-copy old))) (list new (eq? old new)))
 (map atom? '(1 (1) () #(1)))
 (iota 0) (iota 4) (iota -1) (iota 1.0) (enumerate '(a b c)) (enumerate '(a . b))
 (last-pair '(1 2 3)) (last-pair '(1 2 . 3)) (last-pair '()) (last-pair (cycle 1 2))
 (list-head '(1 2 3) 2) (list-head '(1 2 . 3) 2) (list-head 5 0) (list-head '(1) 2)
 (list-head '(1) -1)
 (andmap values '()) (andmap values '(1 2)) (andmap < '(1 5) '(2 3)) (andmap + '(1) '(1 2))
 (ormap values '()) (ormap values '(#f 2 3)) (ormap > '(1 5) '(2 3)) (ormap 1 '())
 (append!) (append! 1) (append! '() (list 1) '() (list 2 3) 4) (append! (cons 1 2) 3)
 (append! (cycle 1 2) '(3))
 (let ((a (list 1 2))) (append! a (list 3)) a)
 (reverse! (list 1 2 3)) (reverse! '()) (reverse! (cons 1 2))
 (remq! 'a (list 'a 'b 'a 'c 'a)) (remv! 1.5 (list 1 1.5)) (remove! "a" (list "a" "b" "a"))
 (remq! 1 (cons 1 2))
 (substq 'x 'a '(a (b a) #(a) . a)) (substv 'x 1.5 '(1.5 (1.5))) (subst 1 '(a) '((a) b a))
 (let ((tree '((a) (b)))) (eq? (cdr (substq 'x 'a tree)) (cdr tree)))
 (substq! 'x 'a (list 'a (list 'b 'a))) (substv! 0 1/2 (list 1/2 1)) (subst! 0 "a" (list "a" 1))
 (let ((tree (list 1 (list 'a)))) (substq! 'x 'a tree) tree))

(define (car<? a b) (< (car a) (car b)))

(cases
 (sort < '(3 1 2)) (sort < '()) (sort < '#(1)) (sort 1 '(1)) (sort! > (list 1 3 2))
 (sort car<? '((2 . a) (1 . b) (2 . c) (1 . d)))
 (merge car<? '((1 . a) (3 . a)) '((1 . b) (2 . b) (4 . b))) (merge < '() '(1)) (merge < 1 '())
 (merge! car<? (list '(1 . a) '(3 . a)) (list '(1 . b) '(2 . b))))

(cases
 (property-list 'owner) (getprop 'owner 'a) (getprop 'owner 'a 'none)
 (begin (putprop 'owner 'a 1) (putprop 'owner 'b 2) (putprop 'owner 'a 3) (property-list 'owner))
 (begin (remprop 'owner 'b) (remprop 'owner 'c) (property-list 'owner))
 (let ((symbol (gensym))) (putprop symbol 1 2) (collect) (getprop symbol 1))
 (begin (putprop (string->symbol "made") 1 2) (collect) (getprop (string->symbol "made") 1))
 (getprop "owner" 'a) (putprop 1 2 3) (remprop 1 2) (property-list 1)
 (enum-set? (make-enumeration '(a))) (enum-set? '(a))
 (eq? (void) (void))
 (map procedure-arity-mask
      (list car (lambda () 1) (lambda x x) (lambda (a b . c) a) (case-lambda)
            (case-lambda ((a) a) ((a b c . d) a))))
 (procedure-arity-mask 'car))
