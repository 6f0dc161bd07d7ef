;;; SRFI 143: fixnums.

(library (schorl srfi 143)
  (export fx-width fx-greatest fx-least fixnum? fx=? fx<? fx>? fx<=? fx>=?
          fxzero? fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin
          fx+ fx- fxneg fx* fxquotient fxremainder fxabs fxsquare fxsqrt
          fx+/carry fx-/carry fx*/carry fxnot fxand fxior fxxor
          fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right
          fxbit-count fxlength fxif fxbit-set? fxcopy-bit fxfirst-set-bit
          fxbit-field fxbit-field-rotate fxbit-field-reverse)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl number-checks)
          (rename (schorl fixnums)
                  (fxbit-count r6rs:fxbit-count) (fxbit-set? r6rs:fxbit-set?)
                  (fxcopy-bit r6rs:fxcopy-bit) (fxfirst-bit-set fxfirst-set-bit)
                  (fxreverse-bit-field fxbit-field-reverse))
          (only (schorl transcendental) exact-integer-sqrt)
          (schorl srfi arguments))

  (define fx-width (fixnum-width))
  (define fx-greatest (greatest-fixnum))
  (define fx-least (least-fixnum))

  (define-syntax define-checked
    (syntax-rules ()
      ((_ (name n) value)
       (define (name n)
         (check-fixnums 'name n)
         (let ((result value))
           (if (fixnum? result)
               result
               (restriction 'name "the result is not a fixnum for" n)))))))

  (define-checked (fxneg n) (- n))
  (define-checked (fxabs n) (if (fxnegative? n) (- n) n))
  (define-checked (fxsquare n) (* n n))
  (define-checked (fxbit-count n) (bitwise-bit-count (if (fxnegative? n) (fxnot n) n)))

  (define (fxsqrt n)
    (check-count 'fxsqrt n)
    (exact-integer-sqrt n))

  (define (fxbit-set? index n)
    (r6rs:fxbit-set? n index))

  (define (fxcopy-bit index n set?)
    (check 'fxcopy-bit (boolean? set?) "a boolean" set?)
    (r6rs:fxcopy-bit n index (if set? 1 0)))

  (define (fxbit-field-rotate n count start end)
    (check-fixnums 'fxbit-field-rotate n count start end)
    (unless (fx<=? 0 start end (fx- fx-width 1))
      (fail 'fxbit-field-rotate "expected 0 <= start <= end < fx-width, got" start end))
    (if (fx=? start end)
        n
        (fxrotate-bit-field n start end (fxmod count (fx- end start))))))
