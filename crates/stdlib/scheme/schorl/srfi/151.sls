;;; SRFI 151: bitwise operations.

(library (schorl srfi 151)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv
          bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2
          bitwise-orc1 bitwise-orc2 bit-count bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set?
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator
          (rename (bitwise-arithmetic-shift arithmetic-shift)
                  (bitwise-length integer-length)
                  (bitwise-first-bit-set first-set-bit)))
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl number-checks)
          (schorl bitwise) (schorl traversal) (schorl vectors)
          (only (schorl lists) fold-left reverse) (schorl srfi arguments))

  (define-syntax define-on-integers
    (syntax-rules ()
      ((_ ((name n ...) value) ...)
       (begin
         (define (name n ...)
           (check-exact-integers 'name n ...)
           value)
         ...))))

  (define-on-integers
    ((bitwise-nand a b) (bitwise-not (bitwise-and a b)))
    ((bitwise-nor a b) (bitwise-not (bitwise-ior a b)))
    ((bitwise-andc1 a b) (bitwise-and (bitwise-not a) b))
    ((bitwise-andc2 a b) (bitwise-and a (bitwise-not b)))
    ((bitwise-orc1 a b) (bitwise-ior (bitwise-not a) b))
    ((bitwise-orc2 a b) (bitwise-ior a (bitwise-not b)))
    ((bit-count n) (bitwise-bit-count (if (negative? n) (bitwise-not n) n)))
    ((any-bit-set? mask n) (not (eq? 0 (bitwise-and mask n))))
    ((every-bit-set? mask n) (= mask (bitwise-and mask n))))

  (define bitwise-eqv
    (case-lambda
      ((a b)
       (check-exact-integers 'bitwise-eqv a b)
       (bitwise-not (bitwise-xor a b)))
      (integers (fold-left bitwise-eqv -1 integers))))

  ;;; Single bits

  (define (bit-set? index n)
    (check-count 'bit-set? index)
    (check-exact-integers 'bit-set? n)
    (bitwise-bit-set? n index))

  (define (boolean->bit who value)
    (check who (boolean? value) "a boolean" value)
    (if value 1 0))

  (define (copy-bit index n set?)
    (check-count 'copy-bit index)
    (check-exact-integers 'copy-bit n)
    (bitwise-copy-bit n index (boolean->bit 'copy-bit set?)))

  (define (bit-swap i j n)
    (check-count 'bit-swap i)
    (check-count 'bit-swap j)
    (check-exact-integers 'bit-swap n)
    (copy-bit i (copy-bit j n (bitwise-bit-set? n i)) (bitwise-bit-set? n j)))

  ;;; Fields

  (define-syntax define-on-field
    (syntax-rules ()
      ((_ (start end) ((name n ...) value) ...)
       (begin
         (define (name n ... start end)
           (check-exact-integers 'name n ...)
           (unless (and (fixnum? start) (fixnum? end) (fx<=? 0 start end))
             (fail 'name "expected fixnums with 0 <= start <= end, got" start end))
           value)
         ...))))

  (define-on-field (start end)
    ((bit-field n) (bitwise-bit-field n start end))
    ((bit-field-any? n) (not (eq? 0 (bitwise-bit-field n start end))))
    ((bit-field-every? n) (eq? 0 (bitwise-bit-field (bitwise-not n) start end)))
    ((bit-field-clear n) (bitwise-copy-bit-field n start end 0))
    ((bit-field-set n) (bitwise-copy-bit-field n start end -1))
    ((bit-field-replace to from) (bitwise-copy-bit-field to start end from))
    ((bit-field-replace-same to from)
     (bitwise-copy-bit-field to start end (bitwise-arithmetic-shift-right from start)))
    ((bit-field-rotate n count)
     (if (fx=? start end)
         n
         (bitwise-rotate-bit-field n start end (mod count (fx- end start)))))
    ((bit-field-reverse n) (bitwise-reverse-bit-field n start end)))

  ;;; Sequences of booleans, least significant first

  (define (checked-bit-length who n)
    (check-exact-integers who n)
    (bitwise-length n))

  (define (unpack who n size)
    (check-exact-integers who n)
    (check-count who size)
    (do ((i (fx- size 1) (fx- i 1))
         (result '() (cons (bitwise-bit-set? n i) result)))
        ((fx<? i 0) result)))

  (define-optional (bits->list n) ((size (checked-bit-length 'bits->list n)))
    (unpack 'bits->list n size))

  (define-optional (bits->vector n) ((size (checked-bit-length 'bits->vector n)))
    (list->vector (unpack 'bits->vector n size)))

  ;; By halves, so that a long result is not copied once for each bit.
  (define (pack who booleans)
    (let halve ((start 0) (end (vector-length booleans)))
      (if (fx<? (fx- end start) 60)
          (do ((i (fx- end 1) (fx- i 1))
               (n 0 (fx+ (fx* n 2) (boolean->bit who (vector-ref booleans i)))))
              ((fx<? i start) n))
          (let ((middle (fxarithmetic-shift-right (fx+ start end) 1)))
            (bitwise-ior (halve start middle)
                         (bitwise-arithmetic-shift-left (halve middle end)
                                                        (fx- middle start)))))))

  (define (vector->bits booleans)
    (checked-vector-length 'vector->bits booleans)
    (pack 'vector->bits booleans))

  (define (list->bits booleans)
    (check-list 'list->bits booleans)
    (pack 'list->bits (list->vector booleans)))

  (define (bits . booleans)
    (pack 'bits (list->vector booleans)))

  (define (bitwise-fold combine seed n)
    (check-procedures 'bitwise-fold combine)
    (let ((size (checked-bit-length 'bitwise-fold n)))
      (do ((i 0 (fx+ i 1))
           (result seed (combine (bitwise-bit-set? n i) result)))
          ((fx=? i size) result))))

  (define (bitwise-for-each procedure n)
    (check-procedures 'bitwise-for-each procedure)
    (let ((size (checked-bit-length 'bitwise-for-each n)))
      (do ((i 0 (fx+ i 1)))
          ((fx=? i size))
        (procedure (bitwise-bit-set? n i)))))

  (define (bitwise-unfold stop? element successor seed)
    (check-procedures 'bitwise-unfold stop? element successor)
    (let loop ((seed seed) (booleans '()))
      (if (stop? seed)
          (list->bits (reverse booleans))
          (let ((set? (and (element seed) #t)))
            (loop (successor seed) (cons set? booleans))))))

  (define (make-bitwise-generator n)
    (check-exact-integers 'make-bitwise-generator n)
    (let ((index -1))
      (lambda ()
        (set! index (fx+ index 1))
        (bitwise-bit-set? n index)))))
