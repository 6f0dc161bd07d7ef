;;; The hash tables of SRFI 69 and SRFI 125 are R6RS hashtables. These are the
;;; procedures that mean the same in both, with what SRFI 125 adds to them.

(library (schorl srfi 125 common)
  (export make-hash-table alist->hash-table
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-set! hash-table-delete!
          hash-table-update! hash-table-keys hash-table-values hash-table-walk
          hash-table-fold hash-table->alist hash hash-by-identity string-ci-hash
          (rename (hashtable? hash-table?) (hashtable-size hash-table-size)
                  (hashtable-ref hash-table-ref/default)
                  (hashtable-contains? hash-table-exists?)
                  (hashtable-update! hash-table-update!/default)
                  (bounded:string-hash string-hash)))
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists)
          (schorl traversal) (schorl vectors) (schorl strings) (schorl chars)
          (schorl equal) (schorl unicode) (schorl hashtables)
          (only (schorl chez hashtables)
                make-ephemeron-eq-hashtable make-ephemeron-eqv-hashtable)
          (schorl srfi arguments) (schorl srfi 125 entries)
          (only (schorl srfi 128) comparator? comparator-hashable?
                comparator-equality-predicate comparator-hash-function)
          (schorl srfi 128 defaults))

  ;;; Hash functions

  (define-syntax define-bounded
    (syntax-rules ()
      ((_ name unbounded)
       (define name
         (case-lambda
           ((key) (unbounded key))
           ((key bound) (within-bound 'name (unbounded key) bound)))))))

  (define-bounded hash default-hash)
  (define-bounded hash-by-identity identity-hash)

  ;; SRFI 69 lets a hash function insist on being given a bound.
  (define (with-optional-bound hash)
    (if ($bitwise-bit-set? (procedure-arity-mask hash) 1)
        hash
        (case-lambda
          ((key) (hash key #x3FFFFFFF))
          ((key bound) (hash key bound)))))

  (define (hash-for same?)
    (cond ((eq? same? string=?) bounded:string-hash)
          ((eq? same? string-ci=?) string-ci-hash)
          ((eq? same? symbol=?) symbol-hash)
          ((eq? same? char=?) char-hash)
          ((eq? same? char-ci=?) char-ci-hash)
          ((eq? same? =) number-hash)
          (else hash)))

  ;;; Making tables

  (define (new-table who equivalence options)
    (cond ((comparator? equivalence)
           (table-with (comparator-equality-predicate equivalence)
                       (and (comparator-hashable? equivalence)
                            (comparator-hash-function equivalence))
                       options))
          ((procedure? equivalence)
           (table-with equivalence
                       (and (pair? options) (procedure? (car options)) (car options))
                       options))
          (else (wrong-type who "a comparator or a procedure" equivalence))))

  ;; The three standard equivalences have better hash functions of their own.
  (define (table-with same? hash options)
    (let ((weak? (or (memq 'weak-keys options) (memq 'ephemeral-keys options))))
      (cond ((eq? same? eq?)
             (if weak? (make-ephemeron-eq-hashtable) (make-eq-hashtable)))
            ((eq? same? eqv?)
             (if weak? (make-ephemeron-eqv-hashtable) (make-eqv-hashtable)))
            ((and (eq? same? equal?) (memq hash (list #f default-hash standard-hash)))
             (make-hashtable equal-hash equal?))
            (hash (make-hashtable (with-optional-bound hash) same?))
            (else (make-hashtable (hash-for same?) same?)))))

  (define standard-hash hash)

  (define make-hash-table
    (case-lambda
      (() (make-hashtable equal-hash equal?))
      ((equivalence . options) (new-table 'make-hash-table equivalence options))))

  (define (alist->hash-table alist . arguments)
    (let ((table (if (null? arguments)
                     (make-hash-table)
                     (new-table 'alist->hash-table (car arguments) (cdr arguments)))))
      (walk 'alist->hash-table next (rest alist) ()
        (let ((entry (car rest)))
          (check 'alist->hash-table (pair? entry) "a pair in the association list" entry)
          (unless (hashtable-contains? table (car entry))
            (hashtable-set! table (car entry) (cdr entry)))
          (next))
        table)))

  (define (hash-table-equivalence-function table)
    (check-tables 'hash-table-equivalence-function table)
    (hashtable-equivalence-function table))

  (define (hash-table-hash-function table)
    (check-tables 'hash-table-hash-function table)
    (let ((function (hashtable-hash-function table)))
      (cond ((not function) hash-by-identity)
            ((eq? function equal-hash) hash)
            (else function))))

  ;;; Single entries

  (define (look-up who table key failure success)
    (check-tables who table)
    (let ((value (hashtable-ref table key absent)))
      (cond ((not (eq? value absent))
             (cond (success (check-procedures who success) (success value))
                   (else value)))
            (failure (check-procedures who failure) (failure))
            (else (fail who "the table has no entry for" key)))))

  (define-optional (hash-table-ref table key) ((failure #f) (success #f))
    (look-up 'hash-table-ref table key failure success))

  (define hash-table-set!
    (case-lambda
      ((table key value)
       (check-mutable 'hash-table-set! table)
       (hashtable-set! table key value))
      ((table . arguments)
       (check-mutable 'hash-table-set! table)
       (store-all! 'hash-table-set! table arguments))))

  (define hash-table-delete!
    (case-lambda
      ((table key)
       (check-mutable 'hash-table-delete! table)
       (let ((size (hashtable-size table)))
         (hashtable-delete! table key)
         (fx- size (hashtable-size table))))
      ((table . keys)
       (check-mutable 'hash-table-delete! table)
       (fold-left (lambda (count key) (fx+ count (hash-table-delete! table key)))
                  0
                  keys))))

  (define-optional (hash-table-update! table key update) ((failure #f) (success #f))
    (check-mutable 'hash-table-update! table)
    (check-procedures 'hash-table-update! update)
    (hashtable-set! table key
                    (update (look-up 'hash-table-update! table key failure success))))

  ;;; All entries

  (define (hash-table-keys table)
    (check-tables 'hash-table-keys table)
    (vector->list (hashtable-keys table)))

  (define (hash-table-values table)
    (map-entries 'hash-table-values (lambda (key value) value) table))

  (define (hash-table->alist table)
    (map-entries 'hash-table->alist cons table))

  (define (hash-table-walk a b)
    (if (procedure? a)
        (for-each-entry 'hash-table-walk a b)
        (for-each-entry 'hash-table-walk b a)))

  (define (hash-table-fold a b c)
    (if (procedure? a)
        (fold-entries 'hash-table-fold a b c)
        (fold-entries 'hash-table-fold b c a))))
