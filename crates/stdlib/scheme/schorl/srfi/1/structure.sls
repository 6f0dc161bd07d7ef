;;; The procedures of SRFI 1 that build lists and take them apart.

(library (schorl srfi 1 structure)
  (export xcons list-tabulate circular-list iota
          dotted-list? not-pair? null-list? list= length+
          first second third fourth fifth sixth seventh eighth ninth tenth
          car+cdr take drop take-right drop-right take! drop-right!
          split-at split-at! last last-pair
          append! concatenate concatenate! reverse!
          append-reverse append-reverse!
          zip unzip1 unzip2 unzip3 unzip4 unzip5)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl traversal)
          (schorl lists) (only (schorl chez lists) last-pair append! reverse!)
          (schorl srfi arguments))

  ;;; Constructors

  (define (xcons tail head)
    (cons head tail))

  (define (list-tabulate count element)
    (check-count 'list-tabulate count)
    (check-procedures 'list-tabulate element)
    (let loop ((i 0))
      (if (fx<? i count)
          (let ((value (element i)))
            (cons value (loop (fx+ i 1))))
          '())))

  (define (circular-list . elements)
    (when (pair? elements)
      (set-cdr! (last-pair elements) elements))
    elements)

  (define-optional (iota count) ((start 0) (step 1))
    (check-count 'iota count)
    (check 'iota (number? start) "a number" start)
    (check 'iota (number? step) "a number" step)
    (do ((i (fx- count 1) (fx- i 1))
         (result '() (cons (+ start (* i step)) result)))
        ((fx<? i 0) result)))

  ;;; Predicates

  (define (dotted-list? value)
    (not (or (list? value) (cyclic? value))))

  (define (not-pair? value)
    (not (pair? value)))

  (define (null-list? value)
    (cond ((pair? value) #f)
          ((null? value) #t)
          (else (not-a-list 'null-list? value))))

  (define (list= same? . lists)
    (define (same-lists? left right)
      (and (fx=? (list-length 'list= left) (list-length 'list= right))
           (or (eq? left right) (for-all same? left right))))
    (check-procedures 'list= same?)
    (let loop ((lists lists))
      (or (null? lists)
          (null? (cdr lists))
          (and (same-lists? (car lists) (cadr lists))
               (loop (cdr lists))))))

  (define (length+ list)
    (and (not (cyclic? list)) (list-length 'length+ list)))

  ;;; Selectors

  (define (too-short who list count)
    (fail who "the list has too few elements; needed and given:" count list))

  (define (skip who list count)
    (check-count who count)
    (let loop ((rest list) (left count))
      (cond ((fxzero? left) rest)
            ((pair? rest) (loop (cdr rest) (fx- left 1)))
            (else (too-short who list count)))))

  (define (element-at who list index)
    (let loop ((rest list) (left index))
      (cond ((not (pair? rest)) (too-short who list (fx+ index 1)))
            ((fxzero? left) (car rest))
            (else (loop (cdr rest) (fx- left 1))))))

  (define-syntax define-ordinals
    (syntax-rules ()
      ((_ (name index path) ...)
       (begin
         (define (name list)
           (follow list path (element-at 'name list index)))
         ...))))

  ;; Open code for as many cdrs as `path` has elements.
  (define-syntax follow
    (syntax-rules ()
      ((_ list #f otherwise) otherwise)
      ((_ list () otherwise) (if (pair? list) (car list) otherwise))
      ((_ list (step . path) otherwise)
       (let ((rest (and (pair? list) (cdr list))))
         (follow rest path otherwise)))))

  (define-ordinals
    (first 0 ()) (second 1 (d)) (third 2 (d d)) (fourth 3 (d d d))
    (fifth 4 #f) (sixth 5 #f) (seventh 6 #f) (eighth 7 #f) (ninth 8 #f)
    (tenth 9 #f))

  (define (car+cdr pair)
    (check 'car+cdr (pair? pair) "a pair" pair)
    (values (car pair) (cdr pair)))

  (define (copy-front who list count)
    (check-count who count)
    (let ((head (cons #f '())))
      (let loop ((last head) (rest list) (left count))
        (cond ((fxzero? left) (values (cdr head) rest))
              ((pair? rest)
               (let ((pair (cons (car rest) '())))
                 (set-cdr! last pair)
                 (loop pair (cdr rest) (fx- left 1))))
              (else (too-short who list count))))))

  (define (cut-front! who list count)
    (let ((rest (skip who list count)))
      (cond ((fxzero? count) (values '() rest))
            (else (set-cdr! (skip who list (fx- count 1)) '())
                  (values list rest)))))

  (define (split-at list count)
    (copy-front 'split-at list count))

  (define (split-at! list count)
    (cut-front! 'split-at! list count))

  (define (take list count)
    (let-values (((front rest) (copy-front 'take list count)))
      front))

  (define (take! list count)
    (let-values (((front rest) (cut-front! 'take! list count)))
      front))

  (define (drop list count)
    (skip 'drop list count))

  (define (pairs-before-last who list count)
    (reject-cycle who list)
    (do ((lead (skip who list count) (cdr lead))
         (pairs 0 (fx+ pairs 1)))
        ((not (pair? lead)) pairs)))

  (define (take-right list count)
    (drop list (pairs-before-last 'take-right list count)))

  (define (drop-right list count)
    (take list (pairs-before-last 'drop-right list count)))

  (define (drop-right! list count)
    (take! list (pairs-before-last 'drop-right! list count)))

  (define (last list)
    (check 'last (pair? list) "a pair" list)
    (walk 'last next (rest list) ()
      (if (pair? (cdr rest)) (next) (car rest))
      list))

  ;;; Appending and reversing

  (define (join-all who join lists)
    (check-list who lists)
    (if (null? lists)
        '()
        (let ((backwards (reverse lists)))
          (fold-left (lambda (back front)
                       (check-list who front)
                       (join front back))
                     (car backwards)
                     (cdr backwards)))))

  (define (concatenate lists)
    (join-all 'concatenate append lists))

  (define (concatenate! lists)
    (join-all 'concatenate! append! lists))

  (define (append-reverse front tail)
    (walk 'append-reverse next (rest front) ((result tail))
      (next (cons (car rest) result))
      result))

  (define (append-reverse! front tail)
    (check-list 'append-reverse! front)
    (let ((turned (reverse! front)))
      (cond ((null? front) tail)
            (else (set-cdr! front tail) turned))))

  ;;; Zipping

  (define (zip first . others)
    (check-one-finite 'zip (cons first others))
    (let loop ((lists (cons first others)))
      (if (all-pairs? lists)
          (cons (cars lists '()) (loop (cdrs lists)))
          '())))

  (define (column who rows index)
    (walk who next (rest rows) ()
      (cons (element-at who (car rest) index) (next))
      '()))

  (define-syntax define-unzippers
    (syntax-rules ()
      ((_ (name index ...) ...)
       (begin
         (define (name rows)
           (let ((who 'name))
             (values (column who rows index) ...)))
         ...))))

  (define-unzippers
    (unzip1 0) (unzip2 0 1) (unzip3 0 1 2) (unzip4 0 1 2 3) (unzip5 0 1 2 3 4)))
