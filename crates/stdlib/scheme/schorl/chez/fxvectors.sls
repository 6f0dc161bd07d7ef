;;; Vectors of fixnums. Their length and their elements are reached by primitives.

(library (schorl chez fxvectors)
  (export fxvector make-fxvector list->fxvector fxvector->list
          fxvector-fill! fxvector-copy)
  (import (schorl syntax) (schorl primitives) (schorl check)
          (schorl number-checks) (schorl traversal) (schorl indexed))

  (define (checked-length who vector)
    (check who (fxvector? vector) "an fxvector" vector)
    (fxvector-length vector))

  (define make-fxvector
    (case-lambda
      ((size) ($make-fxvector size 0))
      ((size fill) ($make-fxvector size fill))))

  (define (fixnums->fxvector who fixnums)
    (let ((vector ($make-fxvector (list-length who fixnums) 0)))
      (do ((i 0 (fx+ i 1))
           (rest fixnums (cdr rest)))
          ((null? rest) vector)
        (check-fixnums who (car rest))
        (fxvector-set! vector i (car rest)))))

  (define-syntax filled
    (syntax-rules ()
      ((_ length first (index other) ...)
       (begin
         (check-fixnums 'fxvector first other ...)
         (let ((vector ($make-fxvector length first)))
           (fxvector-set! vector index other) ...
           vector)))))

  (define fxvector
    (case-lambda
      ((a b) (filled 2 a (1 b)))
      ((a b c) (filled 3 a (1 b) (2 c)))
      ((a b c d) (filled 4 a (1 b) (2 c) (3 d)))
      (fixnums (fixnums->fxvector 'fxvector fixnums))))

  (define (list->fxvector fixnums) (fixnums->fxvector 'list->fxvector fixnums))

  (define (fxvector->list vector)
    (do ((i (fx- (checked-length 'fxvector->list vector) 1) (fx- i 1))
         (fixnums '() (cons (fxvector-ref vector i) fixnums)))
        ((fxnegative? i) fixnums)))

  (define (fxvector-fill! vector fill)
    (let ((length (checked-length 'fxvector-fill! vector)))
      (check-fixnums 'fxvector-fill! fill)
      (repeat (i length) (fxvector-set! vector i fill))))

  (define (fxvector-copy vector)
    (let* ((length (checked-length 'fxvector-copy vector))
           (copy ($make-fxvector length 0)))
      (repeat (i length) (fxvector-set! copy i (fxvector-ref vector i)))
      copy)))
