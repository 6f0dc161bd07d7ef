;;; Chez's additions to hashtables: weak ones, cells, the procedures for one kind of
;;; table, and the names from before R6RS.

(library (schorl chez hashtables)
  (export make-weak-eq-hashtable make-weak-eqv-hashtable
          make-ephemeron-eq-hashtable make-ephemeron-eqv-hashtable
          hashtable-weak? hashtable-ephemeron? hashtable-cell hashtable-cells
          hashtable-values chez:hashtable-keys chez:hashtable-entries
          eq-hashtable? eq-hashtable-weak? eq-hashtable-ephemeron?
          eq-hashtable-ref eq-hashtable-contains? eq-hashtable-set!
          eq-hashtable-update! eq-hashtable-delete! eq-hashtable-cell
          symbol-hashtable? symbol-hashtable-ref symbol-hashtable-contains?
          symbol-hashtable-set! symbol-hashtable-update! symbol-hashtable-delete!
          symbol-hashtable-cell
          make-hash-table hash-table? get-hash-table put-hash-table!
          remove-hash-table! hash-table-map hash-table-for-each)
  (import (schorl syntax) (schorl primitives) (schorl check)
          (schorl vectors) (schorl hashtables) (schorl chez cells)
          (only (schorl equal) equal?)
          (only (schorl strings) symbol=?))

  (define-syntax check-table
    (syntax-rules ()
      ((_ who table) (check who (hashtable? table) "a hashtable" table))))

  (define (check-count who count)
    (check who (and (exact-integer? count) (>= count 0)) "a non-negative exact integer" count))

  ;;; Weak tables

  (define-syntax define-weak-makers
    (syntax-rules ()
      ((_ (name make-table make-cell) ...)
       (begin
         (define name
           (case-lambda
             (() (use-cells! (make-table) make-cell))
             ((capacity) (check-count 'name capacity) (name))))
         ...))))

  (define-weak-makers
    (make-weak-eq-hashtable make-eq-hashtable weak-cons)
    (make-weak-eqv-hashtable make-eqv-hashtable weak-cons)
    (make-ephemeron-eq-hashtable make-eq-hashtable ephemeron-cons)
    (make-ephemeron-eqv-hashtable make-eqv-hashtable ephemeron-cons))

  (define (hashtable-weak? table)
    (check-table 'hashtable-weak? table)
    (eq? (cell-maker table) weak-cons))

  (define (hashtable-ephemeron? table)
    (check-table 'hashtable-ephemeron? table)
    (eq? (cell-maker table) ephemeron-cons))

  ;;; Contents

  (define (hashtable-cell table key default)
    (check-table 'hashtable-cell table)
    (table-cell table 'hashtable-cell key default))

  (define (at-most who count vector)
    (check-count who count)
    (if (< count (vector-length vector)) (vector-copy vector 0 count) vector))

  (define (table-values table)
    (let-values (((keys values) (hashtable-entries table)))
      values))

  (define-syntax define-listings
    (syntax-rules ()
      ((_ (name who contents) ...)
       (begin
         (define name
           (case-lambda
             ((table) (check-table 'who table) (contents table))
             ((table count) (at-most 'who count (name table)))))
         ...))))

  (define-listings
    (chez:hashtable-keys hashtable-keys hashtable-keys)
    (hashtable-values hashtable-values table-values)
    (hashtable-cells hashtable-cells table-cells))

  (define chez:hashtable-entries
    (case-lambda
      ((table) (hashtable-entries table))
      ((table count)
       (let-values (((keys contents) (hashtable-entries table)))
         (values (at-most 'hashtable-entries count keys)
                 (at-most 'hashtable-entries count contents))))))

  ;;; Tables of one kind

  (define (eq-hashtable? value)
    (and (hashtable? value) (eq? (table-base-kind value) 'eq)))

  (define (symbol-hashtable? value)
    (and (hashtable? value)
         (eq? (table-base-kind value) symbol-hash)
         (let ((same? (hashtable-equivalence-function value)))
           (or (eq? same? eq?) (eq? same? symbol=?) (eq? same? eqv?) (eq? same? equal?)))))

  (define-syntax check-eq-table
    (syntax-rules ()
      ((_ who table . key) (check who (eq-hashtable? table) "an eq hashtable" table))))

  (define-syntax check-symbol-table
    (syntax-rules ()
      ((_ who table key . others)
       (begin
         (check who (symbol-hashtable? table) "a symbol hashtable" table)
         (check who (symbol? key) "a symbol" key)))))

  (define-syntax define-restricted
    (syntax-rules ()
      ((_ check-arguments ((name argument ...) general) ...)
       (begin
         (define (name argument ...)
           (check-arguments 'name argument ...)
           (general argument ...))
         ...))))

  (define-restricted check-eq-table
    ((eq-hashtable-weak? table) hashtable-weak?)
    ((eq-hashtable-ephemeron? table) hashtable-ephemeron?)
    ((eq-hashtable-contains? table key) hashtable-contains?)
    ((eq-hashtable-update! table key procedure default) hashtable-update!)
    ((eq-hashtable-delete! table key) hashtable-delete!)
    ((get-hash-table table key default) hashtable-ref)
    ((put-hash-table! table key value) hashtable-set!)
    ((remove-hash-table! table key) hashtable-delete!))

  ;; The commonest operations search by themselves, as they know the kind.
  (define-syntax search-eq-table
    (syntax-rules ()
      ((_ who table key ((cell) with-cell) ((entries index) with-entry) missing)
       (cond ((and (hashtable? table) (eq? (table-kind table) 'eq))
              (search-entries who table 'eq entry-key key
                              ((entries index) with-entry)
                              ((hash) missing)))
             (else
              (check who (and (hashtable? table) (eq? (table-base-kind table) 'eq))
                     "an eq hashtable" table)
              (search-entries who table 'eq cell-key key
                              ((entries index) (let ((cell (entry-key entries index))) with-cell))
                              ((hash) missing)))))))

  (define (eq-hashtable-ref table key default)
    (search-eq-table 'eq-hashtable-ref table key
                     ((cell) (cdr cell))
                     ((entries index) (entry-value entries index))
                     default))

  (define (eq-hashtable-set! table key value)
    (check 'eq-hashtable-set! (and (hashtable? table) (table-mutable? table))
           "a mutable eq hashtable" table)
    (search-eq-table 'eq-hashtable-set! table key
                     ((cell) (set-cdr! cell value))
                     ((entries index) (set-entry-value! entries index value))
                     (hashtable-set! table key value)))

  (define (eq-hashtable-cell table key default)
    (search-eq-table 'eq-hashtable-cell table key
                     ((cell) cell)
                     ((entries index) (table-cell table 'eq-hashtable-cell key default))
                     (table-cell table 'eq-hashtable-cell key default)))

  (define-restricted check-symbol-table
    ((symbol-hashtable-ref table key default) hashtable-ref)
    ((symbol-hashtable-contains? table key) hashtable-contains?)
    ((symbol-hashtable-set! table key value) hashtable-set!)
    ((symbol-hashtable-update! table key procedure default) hashtable-update!)
    ((symbol-hashtable-delete! table key) hashtable-delete!)
    ((symbol-hashtable-cell table key default) hashtable-cell))

  ;;; The old names

  (define make-hash-table
    (case-lambda
      (() (make-eq-hashtable))
      ((weak?) (if weak? (make-weak-eq-hashtable) (make-eq-hashtable)))))

  (define (hash-table? value) (eq-hashtable? value))

  (define (traverse who iterate table procedure)
    (check-eq-table who table)
    (check who (procedure? procedure) "a procedure" procedure)
    (let-values (((keys contents) (hashtable-entries table)))
      (iterate procedure keys contents)))

  (define (hash-table-map table procedure)
    (vector->list (traverse 'hash-table-map vector-map table procedure)))

  (define (hash-table-for-each table procedure)
    (traverse 'hash-table-for-each vector-for-each table procedure)))
