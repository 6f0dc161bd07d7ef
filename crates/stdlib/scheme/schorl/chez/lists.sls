;;; Chez's additions to lists, with its sorting.

(library (schorl chez lists)
  (export atom? iota enumerate last-pair list-head andmap ormap
          append! reverse! remq! remv! remove!
          substq substv subst substq! substv! subst!
          sort sort! merge merge!)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl ranges)
          (schorl traversal) (schorl equal) (schorl lists) (schorl sorting))

  (define (atom? value) (not (pair? value)))

  (define (iota count)
    (check-size 'iota count)
    (do ((i (fx- count 1) (fx- i 1))
         (list '() (cons i list)))
        ((fxnegative? i) list)))

  (define (enumerate list)
    (iota (list-length 'enumerate list)))

  (define (last-pair list)
    (check 'last-pair (pair? list) "a pair" list)
    (walk 'last-pair next (rest list) ()
      (if (pair? (cdr rest)) (next) rest)
      list))

  (define (list-head list count)
    (check-size 'list-head count)
    (let loop ((rest list) (left count))
      (cond ((fxzero? left) '())
            ((pair? rest) (cons (car rest) (loop (cdr rest) (fx- left 1))))
            (else (fail 'list-head "the list is too short for the count:" list count)))))

  (define-quantifier andmap and)
  (define-quantifier ormap or)

  ;;; Changing lists. Each checks the whole list before it changes any of it.

  (define append!
    (case-lambda
      ((front back)
       (walk 'append! next (rest front) ()
         (if (null? (cdr rest))
             (begin (set-cdr! rest back) front)
             (next))
         back))
      (() '())
      ((first . others)
       (let loop ((first first) (others others))
         (if (null? others)
             first
             (append! first (loop (car others) (cdr others))))))))

  (define (reverse! list)
    (check-list 'reverse! list)
    (let loop ((rest list) (result '()))
      (if (pair? rest)
          (let ((following (cdr rest)))
            (set-cdr! rest result)
            (loop following rest))
          result)))

  (define-syntax define-remover
    (syntax-rules ()
      ((_ name same?)
       (define (name value list)
         (check-list 'name list)
         (let ((head (cons #f list)))
           (let loop ((last head) (rest list))
             (cond ((not (pair? rest)) (cdr head))
                   ((same? value (car rest))
                    (set-cdr! last (cdr rest))
                    (loop last (cdr rest)))
                   (else (loop rest (cdr rest))))))))))

  (define-remover remq! eq?)
  (define-remover remv! eqv?)
  (define-remover remove! equal?)

  ;;; Substitution in trees

  (define-syntax define-substitution
    (syntax-rules ()
      ((_ name same? rebuild)
       (define (name new old tree)
         (let visit ((tree tree))
           (cond ((same? old tree) new)
                 ((pair? tree) (rebuild tree (visit (car tree)) (visit (cdr tree))))
                 (else tree)))))))

  (define (share pair first rest)
    (if (and (eq? first (car pair)) (eq? rest (cdr pair)))
        pair
        (cons first rest)))

  (define (overwrite pair first rest)
    (set-car! pair first)
    (set-cdr! pair rest)
    pair)

  (define-substitution substq eq? share)
  (define-substitution substv eqv? share)
  (define-substitution subst equal? share)
  (define-substitution substq! eq? overwrite)
  (define-substitution substv! eqv? overwrite)
  (define-substitution subst! equal? overwrite)

  ;;; Sorting

  (define (check-sortable who less? list)
    (check who (procedure? less?) "a procedure" less?)
    (check-list who list))

  (define (sort less? list)
    (check-sortable 'sort less? list)
    (list-sort less? list))

  (define (sort! less? list)
    (check-sortable 'sort! less? list)
    (do ((sorted (list-sort less? list) (cdr sorted))
         (rest list (cdr rest)))
        ((not (and (pair? sorted) (pair? rest))) list)
      (set-car! rest (car sorted))))

  (define-syntax define-merge
    (syntax-rules ()
      ((_ name rebuild)
       (define (name less? left right)
         (check-sortable 'name less? left)
         (check-list 'name right)
         (let loop ((left left) (right right))
           (cond ((null? left) right)
                 ((null? right) left)
                 ((less? (car right) (car left))
                  (rebuild right (car right) (loop left (cdr right))))
                 (else (rebuild left (car left) (loop (cdr left) right)))))))))

  (define-merge merge share)
  (define-merge merge! overwrite))
