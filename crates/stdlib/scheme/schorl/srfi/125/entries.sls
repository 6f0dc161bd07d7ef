;;; Checking hash tables and going through their entries. A procedure is called
;;; on the entries that were there at the start, so it may change the table.

(library (schorl srfi 125 entries)
  (export check-tables check-mutable absent store-all!
          each-entry fold-entries for-each-entry map-entries)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl hashtables)
          (schorl srfi arguments))

  (define-syntax check-tables
    (syntax-rules ()
      ((_ who table ...)
       (begin (check who (hashtable? table) "a hash table" table) ...))))

  (define-syntax check-mutable
    (syntax-rules ()
      ((_ who table)
       (check who (and (hashtable? table) (hashtable-mutable? table))
              "a mutable hash table" table))))

  ;; No table holds this.
  (define absent (list 'absent))

  (define (store-all! who table arguments)
    (do ((rest arguments (cddr rest)))
        ((null? rest))
      (when (null? (cdr rest))
        (fail who "no value follows the key" (car rest)))
      (hashtable-set! table (car rest) (cadr rest))))

  ;; In `on-entry`, `(next value ...)` goes on to the next entry.
  (define-syntax each-entry
    (syntax-rules ()
      ((_ who next (key value table) ((variable initial) ...) on-entry on-end)
       (let-values (((keys contents)
                     (begin (check-tables who table) (hashtable-entries table))))
         (let loop ((i 0) (variable initial) ...)
           (if (fx<? i (vector-length keys))
               (let ((key (vector-ref keys i))
                     (value (vector-ref contents i))
                     (next (lambda (variable ...) (loop (fx+ i 1) variable ...))))
                 on-entry)
               on-end))))))

  (define (fold-entries who combine seed table)
    (check-procedures who combine)
    (each-entry who next (key value table) ((result seed))
      (next (combine key value result))
      result))

  (define (for-each-entry who procedure table)
    (check-procedures who procedure)
    (each-entry who next (key value table) ()
      (begin (procedure key value) (next))
      (if #f #f)))

  (define (map-entries who procedure table)
    (check-procedures who procedure)
    (each-entry who next (key value table) ()
      (cons (procedure key value) (next))
      '())))
