;;; Pseudo-random numbers. The generator is the 32-bit linear congruential one whose
;;; sequences Chez gives, so a program that sets the seed prints the same on both.

(library (schorl chez random)
  (export random random-seed)
  (import (schorl syntax) (schorl primitives) (schorl check))

  (define seed #xffffffff)

  (define random-seed
    (case-lambda
      (() seed)
      ((value)
       (check 'random-seed (and (fixnum? value) (fx<=? 1 value #xffffffff))
              "an integer from 1 to 2^32 - 1" value)
       (set! seed value))))

  ;; The upper half of the next seed. The lower bits have short periods.
  (define (next-16-bits)
    (set! seed (fxand ($wrapping+ ($wrapping* seed 72931) 90763387) #xffffffff))
    (fxarithmetic-shift-right seed 16))

  (define (append-16-bits n)
    (+ (* n #x10000) (next-16-bits)))

  (define (random-fixnum limit)
    (let* ((low (next-16-bits))
           (bits (fxior low ($wrapping-shift-left (next-16-bits) 16))))
      (if (fx<=? limit #xffffffff)
          (fxremainder bits limit)
          (remainder (append-16-bits (append-16-bits bits)) limit))))

  (define (random-bignum limit)
    (define radix #xfffffffffffffff)
    (do ((left limit (quotient left radix))
         (n 0 (+ (* n radix) (random-fixnum radix))))
        ((eq? left 0) (remainder n limit))))

  (define (random-flonum limit)
    (let ((bits (append-16-bits (append-16-bits (append-16-bits (fxand (next-16-bits) 15))))))
      (fl* (fl/ (fixnum->flonum bits) 4503599627370496.0) limit)))

  (define (random limit)
    (cond ((and (fixnum? limit) (fxpositive? limit)) (random-fixnum limit))
          ((and (flonum? limit) (fl>? limit 0.0)) (random-flonum limit))
          ((and ($bignum? limit) (positive? limit)) (random-bignum limit))
          (else (wrong-type 'random "a positive exact integer or flonum" limit)))))
