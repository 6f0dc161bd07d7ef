;; None of these ends in time if it is quadratic, or fits the heap if dead entries stay.
;; options: --max-heap 96M
(import (chezscheme))

(define (show . values) (write values) (newline))
(define size 200000)

;; The cdr of each ephemeron is the key of the next. They are made in the order of `position`.
(define (chain first position)
  (let ((keys (vector-map list (make-vector (+ size 1) 0))))
    (vector-set! keys 0 first)
    (map (lambda (i)
           (let ((i (position i)))
             (ephemeron-cons (vector-ref keys i) (vector-ref keys (+ i 1)))))
         (iota size))))

(define (intact pairs)
  (collect)
  (length (remp bwp-object? (map cdr pairs))))

(define head (list 'head))
(show (intact (chain head values))
      (intact (chain head (lambda (i) (- size i 1))))
      (intact (chain head (lambda (i) (mod (* i 7919) size))))
      (intact (chain (list 'dead) values)))

;; Here it is the ephemerons themselves that only the one before leads to.
(define nested
  (do ((i 0 (+ i 1)) (pair '() (ephemeron-cons head pair))) ((= i size) pair)))
(collect)
(show (length nested))

(for-each (lambda (table)
            (hashtable-set! table head 'kept)
            (do ((i 0 (+ i 1))) ((= i 1500000))
              (hashtable-set! table (list i) (make-vector 10 i)))
            (collect)
            (show (hashtable-size table) (hashtable-ref table head #f)))
          (list (make-weak-eq-hashtable) (make-ephemeron-eq-hashtable)))
