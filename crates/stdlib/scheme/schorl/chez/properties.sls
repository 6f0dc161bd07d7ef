;;; The property lists of symbols.

(library (schorl chez properties)
  (export putprop getprop remprop property-list)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists)
          (schorl hashtables) (schorl chez hashtables))

  ;; Both map a symbol to an association list. A symbol that can be read again
  ;; has to keep its properties, but those of a dead gensym are garbage.
  (define of-symbols (make-eq-hashtable))
  (define of-gensyms (make-ephemeron-eq-hashtable))

  (define (table-for who symbol)
    (check who (symbol? symbol) "a symbol" symbol)
    (if (gensym? symbol) of-gensyms of-symbols))

  (define (putprop symbol key value)
    (let* ((table (table-for 'putprop symbol))
           (properties (hashtable-ref table symbol '()))
           (property (assq key properties)))
      (if property
          (set-cdr! property value)
          (hashtable-set! table symbol (cons (cons key value) properties)))))

  (define getprop
    (case-lambda
      ((symbol key) (getprop symbol key #f))
      ((symbol key default)
       (let ((property (assq key (hashtable-ref (table-for 'getprop symbol) symbol '()))))
         (if property (cdr property) default)))))

  (define (remprop symbol key)
    (let* ((table (table-for 'remprop symbol))
           (others (remp (lambda (property) (eq? (car property) key))
                         (hashtable-ref table symbol '()))))
      (if (null? others)
          (hashtable-delete! table symbol)
          (hashtable-set! table symbol others))))

  (define (property-list symbol)
    (fold-right (lambda (property rest) (cons* (car property) (cdr property) rest))
                '()
                (hashtable-ref (table-for 'property-list symbol) symbol '()))))
