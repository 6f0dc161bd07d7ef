;;; The procedures of SRFI 1 that compare elements: deletion, association lists
;;; and lists as sets.
;;;
;;; With a standard equivalence, long lists are searched through a hashtable, so
;;; the operations take linear time.

(library (schorl srfi 1 sets)
  (export delete delete! delete-duplicates delete-duplicates!
          alist-cons alist-copy alist-delete alist-delete!
          lset<= lset= lset-adjoin lset-union lset-intersection
          lset-difference lset-xor lset-diff+intersection
          (rename (lset-union lset-union!) (lset-xor lset-xor!)
                  (lset-intersection lset-intersection!)
                  (lset-difference lset-difference!)
                  (lset-diff+intersection lset-diff+intersection!)))
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl traversal)
          (schorl lists) (schorl equal)
          (only (schorl hashtables) make-eq-hashtable make-eqv-hashtable make-hashtable
                equal-hash hashtable-set! hashtable-contains?)
          (schorl srfi arguments) (schorl srfi 1 structure)
          (only (schorl srfi 1 folds) remove! map!))

  ;;; Deleting

  (define-syntax define-deleters
    (syntax-rules ()
      ((_ (name remove key-of) ...)
       (begin
         (define-optional (name key list) ((same? equal?))
           (check-procedures 'name same?)
           (check-list 'name list)
           (remove (lambda (element) (same? key (key-of 'name element))) list))
         ...))))

  (define (whole who element) element)

  (define (entry-key who entry)
    (check who (pair? entry) "a pair in the association list" entry)
    (car entry))

  (define-deleters
    (delete remp whole) (delete! remove! whole)
    (alist-delete remp entry-key) (alist-delete! remove! entry-key))

  ;; An empty table for `same?`, if it has one and `size` makes it worth while.
  (define (table-for same? size)
    (and (fx>? size 24)
         (cond ((eq? same? eq?) (make-eq-hashtable))
               ((eq? same? eqv?) (make-eqv-hashtable))
               ((eq? same? equal?) (make-hashtable equal-hash equal?))
               (else #f))))

  (define (fill-table! table elements)
    (for-each (lambda (element) (hashtable-set! table element #t)) elements))

  ;; Conses onto `set` each of `elements` that is not in it by then.
  (define (adjoin-all who same? set elements)
    (let* ((added (list-length who elements))
           (table (table-for same? added)))
      (when table
        (fill-table! table set))
      (fold-left
       (lambda (set element)
         (cond ((if table
                    (hashtable-contains? table element)
                    (exists (lambda (member) (same? member element)) set))
                set)
               (else (when table (hashtable-set! table element #t))
                     (cons element set))))
       set
       elements)))

  (define-optional (delete-duplicates list) ((same? equal?))
    (check-procedures 'delete-duplicates same?)
    (reverse (adjoin-all 'delete-duplicates same? '() list)))

  (define-optional (delete-duplicates! list) ((same? equal?))
    (check-procedures 'delete-duplicates! same?)
    (let ((kept (reverse (adjoin-all 'delete-duplicates! same? '() list))))
      (map! (lambda (old new) new) (take! list (length kept)) kept)))

  ;;; Association lists

  (define (alist-cons key value alist)
    (cons (cons key value) alist))

  (define (alist-copy alist)
    (walk 'alist-copy next (rest alist) ()
      (let ((entry (car rest)))
        (cons (if (pair? entry) (cons (car entry) (cdr entry)) entry) (next)))
      '()))

  ;;; Sets

  (define (check-sets who same? sets)
    (check-procedures who same?)
    (for-each (lambda (set) (check-list who set)) sets))

  ;; A test for membership in `set`, which will be asked of each of `askers`.
  (define (membership same? set askers)
    (let* ((size (length set))
           (questions (length askers))
           (table (table-for same? (if (fx<? size questions) size questions))))
      (cond (table
             (fill-table! table set)
             (lambda (element) (hashtable-contains? table element)))
            (else (lambda (element) (member element set same?))))))

  (define (subset? same? part whole)
    (or (eq? part whole)
        (and (for-all (membership same? whole part) part) #t)))

  (define (holds-of-neighbours? related? sets)
    (or (null? sets)
        (null? (cdr sets))
        (and (related? (car sets) (cadr sets))
             (holds-of-neighbours? related? (cdr sets)))))

  (define (lset<= same? . sets)
    (check-sets 'lset<= same? sets)
    (holds-of-neighbours? (lambda (a b) (subset? same? a b)) sets))

  (define (lset= same? . sets)
    (check-sets 'lset= same? sets)
    ;; The first argument of `same?` always comes from the earlier list.
    (let ((flipped (if (memq same? (list eq? eqv? equal?))
                       same?
                       (lambda (b a) (same? a b)))))
      (holds-of-neighbours?
       (lambda (a b) (and (subset? same? a b) (subset? flipped b a)))
       sets)))

  (define (lset-adjoin same? set . elements)
    (check-sets 'lset-adjoin same? (list set))
    (adjoin-all 'lset-adjoin same? set elements))

  (define (lset-union same? . sets)
    (check-sets 'lset-union same? sets)
    (fold-left (lambda (union set)
                 (if (or (null? union) (eq? union set))
                     set
                     (adjoin-all 'lset-union same? union set)))
               '()
               sets))

  (define (narrow select same? set others)
    (fold-left (lambda (set other) (select (membership same? other set) set))
               set
               others))

  (define (lset-intersection same? set . others)
    (check-sets 'lset-intersection same? (cons set others))
    (narrow filter same? set others))

  (define (lset-difference same? set . others)
    (check-sets 'lset-difference same? (cons set others))
    (narrow remp same? set others))

  (define (lset-xor same? . sets)
    (check-sets 'lset-xor same? sets)
    (fold-left (lambda (result set)
                 (append-reverse (narrow remp same? result (list set))
                                 (narrow remp same? set (list result))))
               '()
               sets))

  (define (lset-diff+intersection same? set . others)
    (check-sets 'lset-diff+intersection same? (cons set others))
    (let ((in-others? (membership same? (concatenate others) set)))
      (partition (lambda (element) (not (in-others? element))) set))))
