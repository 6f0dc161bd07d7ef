;;; The procedures of SRFI 1 that fold, unfold, map, filter and search.
;;;
;;; Those that may not change their arguments also build their results without
;;; mutation, so that a continuation can return from them twice.

(library (schorl srfi 1 folds)
  (export fold fold-right pair-fold pair-fold-right reduce reduce-right
          unfold unfold-right append-map append-map! map! pair-for-each
          filter-map count remove filter! remove! partition!
          find-tail any every list-index
          take-while take-while! drop-while span span! break break!)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl traversal)
          (only (schorl lists) reverse) (schorl srfi arguments)
          (schorl srfi 1 structure))

  ;;; Loops over any number of lists

  (define (any-ended? who lists)
    (cond ((null? lists) #f)
          ((pair? (car lists)) (any-ended? who (cdr lists)))
          ((null? (car lists)) #t)
          (else (bad-tail who (car lists) 1))))

  ;; Defines a procedure with its own loop for one list, for two and for more.
  ;; In `on-pair`, `(call extra ...)` applies the procedure to the parts that
  ;; `part` selects and then the extras, `(next value ...)` goes on, and
  ;; `(last?)` says whether a list ends here. `vet` checks several lists.
  (define-syntax define-list-loop
    (syntax-rules ()
      ((_ (name argument ...) (part parts vet) (call next last?)
          ((variable initial) ...) on-pair on-end)
       (define name
         (case-lambda
           ((procedure argument ... only)
            (check-procedures 'name procedure)
            (walk 'name next (rest only) ((variable initial) ...)
              (let-syntax
                  ((call (syntax-rules ()
                           ((_ . extras) (procedure (part rest) . extras))))
                   (last? (syntax-rules () ((_) (null? (cdr rest))))))
                on-pair)
              on-end))
           ((procedure argument ... left right)
            (check-procedures 'name procedure)
            (unless (in-step? left right)
              (vet 'name (list left right)))
            (let loop ((left left) (right right) (variable initial) ...)
              (let-syntax
                  ((call (syntax-rules ()
                           ((_ . extras)
                            (procedure (part left) (part right) . extras))))
                   (next (syntax-rules ()
                           ((_ . state) (loop (cdr left) (cdr right) . state))))
                   (last? (syntax-rules ()
                            ((_) (or (null? (cdr left)) (null? (cdr right)))))))
                (cond ((and (pair? left) (pair? right)) on-pair)
                      ((or (null? left) (null? right)) on-end)
                      (else (any-ended? 'name (list left right)))))))
           ((procedure argument ... first . others)
            (check-procedures 'name procedure)
            (vet 'name (cons first others))
            (let loop ((lists (cons first others)) (variable initial) ...)
              (let-syntax
                  ((call (syntax-rules ()
                           ((_ . extras)
                            ($apply procedure (parts lists (list . extras))))))
                   (next (syntax-rules ()
                           ((_ . state) (loop (cdrs lists) . state))))
                   (last? (syntax-rules ()
                            ((_) (any-ended? 'name (cdrs lists))))))
                (if (any-ended? 'name lists) on-end on-pair)))))))))

  (define (itself pair) pair)

  ;; A search may stop before the end, so all of its lists may be circular.
  (define (allow-cycles who lists) #t)

  ;;; Folding

  (define-list-loop (fold seed) (car cars check-one-finite) (call next last?)
    ((result seed))
    (next (call result))
    result)

  (define-list-loop (fold-right seed) (car cars check-one-finite) (call next last?)
    ()
    (let ((folded (next))) (call folded))
    seed)

  (define (prepend lists tail)
    (append-reverse (reverse lists) tail))

  ;; `next` takes the cdrs before the call, which may therefore change them.
  (define-list-loop (pair-fold seed) (itself prepend check-one-finite)
    (call next last?)
    ((result seed))
    (next (call result))
    result)

  (define-list-loop (pair-fold-right seed) (itself prepend check-one-finite)
    (call next last?)
    ()
    (let ((folded (next))) (call folded))
    seed)

  (define-list-loop (pair-for-each) (itself prepend check-one-finite)
    (call next last?)
    ((ignored #f))
    (next (begin (call) #f))
    (if #f #f))

  (define (reduce combine identity list)
    (check-procedures 'reduce combine)
    (if (pair? list)
        (walk 'reduce next (rest (cdr list)) ((result (car list)))
          (next (combine (car rest) result))
          result)
        (if (null? list) identity (not-a-list 'reduce list))))

  (define (reduce-right combine identity list)
    (check-procedures 'reduce-right combine)
    (walk 'reduce-right next (rest list) ()
      (if (null? (cdr rest))
          (car rest)
          (combine (car rest) (next)))
      identity))

  (define-optional (unfold stop? element successor seed) ((tail (lambda (seed) '())))
    (check-procedures 'unfold stop? element successor tail)
    (let loop ((seed seed))
      (if (stop? seed)
          (tail seed)
          (let ((value (element seed)))
            (cons value (loop (successor seed)))))))

  (define-optional (unfold-right stop? element successor seed) ((tail '()))
    (check-procedures 'unfold-right stop? element successor)
    (let loop ((seed seed) (result tail))
      (if (stop? seed)
          result
          (let ((value (element seed)))
            (loop (successor seed) (cons value result))))))

  ;;; Mapping

  (define (join who front back)
    (walk who next (rest front) ()
      (cons (car rest) (next))
      back))

  (define-list-loop (append-map) (car cars check-one-finite) (call next last?)
    ()
    (let ((front (call)))
      (if (last?) front (join 'append-map front (next))))
    '())

  (define-list-loop (append-map!) (car cars check-one-finite) (call next last?)
    ()
    (let ((front (call)))
      (cond ((last?) front)
            (else (check-list 'append-map! front)
                  (append! front (next)))))
    '())

  (define-list-loop (filter-map) (car cars check-one-finite) (call next last?)
    ()
    (let ((value (call)))
      (if value (cons value (next)) (next)))
    '())

  (define map!
    (case-lambda
      ((procedure list)
       (check-procedures 'map! procedure)
       (walk 'map! next (rest list) ()
         (begin (set-car! rest (procedure (car rest))) (next))
         list))
      ((procedure list . others)
       (check-procedures 'map! procedure)
       (walk 'map! next (rest list) ((others others))
         (begin
           (when (any-ended? 'map! others)
             (fail 'map! "a list is shorter than the first:" list))
           (set-car! rest ($apply procedure (cons (car rest) (cars others '()))))
           (next (cdrs others)))
         list))))

  (define-list-loop (count) (car cars check-one-finite) (call next last?)
    ((total 0))
    (next (if (call) (fx+ total 1) total))
    total)

  ;;; Filtering

  (define (remove test list)
    (check-procedures 'remove test)
    (walk 'remove next (rest list) ()
      (let ((element (car rest)))
        (if (test element) (next) (cons element (next))))
      '()))

  ;; Relinks the pairs of a list into those that pass and those that do not.
  (define (sift! who test list)
    (check-procedures who test)
    (check-list who list)
    (let ((in (cons #f '())) (out (cons #f '())))
      (let loop ((rest list) (last-in in) (last-out out))
        (cond ((not (pair? rest))
               (set-cdr! last-in '())
               (set-cdr! last-out '())
               (values (cdr in) (cdr out)))
              ((test (car rest))
               (set-cdr! last-in rest)
               (loop (cdr rest) rest last-out))
              (else
               (set-cdr! last-out rest)
               (loop (cdr rest) last-in rest))))))

  (define (partition! test list)
    (sift! 'partition! test list))

  ;; The pairs that are left out keep their cdrs.
  (define (unlink! who test keep list)
    (check-procedures who test)
    (let ((head (cons #f list)))
      (walk who next (rest list) ((last head))
        (cond ((eq? keep (and (test (car rest)) #t)) (next rest))
              (else (set-cdr! last (cdr rest)) (next last)))
        (cdr head))))

  (define (filter! test list)
    (unlink! 'filter! test #t list))

  (define (remove! test list)
    (unlink! 'remove! test #f list))

  ;;; Searching

  (define (find-tail test list)
    (check-procedures 'find-tail test)
    (walk 'find-tail next (rest list) ()
      (if (test (car rest)) rest (next))
      #f))

  (define-list-loop (any) (car cars allow-cycles) (call next last?)
    ()
    (if (last?) (call) (or (call) (next)))
    #f)

  (define-list-loop (every) (car cars allow-cycles) (call next last?)
    ()
    (if (last?) (call) (and (call) (next)))
    #t)

  (define-list-loop (list-index) (car cars allow-cycles) (call next last?)
    ((index 0))
    (if (call) index (next (fx+ index 1)))
    #f)

  ;; How many elements at the front give `wanted`.
  (define (run-length who test wanted list)
    (check-procedures who test)
    (walk who next (rest list) ((length 0))
      (if (eq? wanted (and (test (car rest)) #t))
          (next (fx+ length 1))
          length)
      length))

  (define-syntax define-splitters
    (syntax-rules ()
      ((_ (name wanted split) ...)
       (begin
         (define (name test list)
           (split list (run-length 'name test wanted list)))
         ...))))

  (define-splitters
    (take-while #t take) (take-while! #t take!) (drop-while #t drop)
    (span #t split-at) (span! #t split-at!)
    (break #f split-at) (break! #f split-at!)))
