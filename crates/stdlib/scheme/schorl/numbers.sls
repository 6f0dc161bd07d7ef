;;; Generic arithmetic beyond the primitives. Most procedures are a path for fixnums or flonums,
;;; small enough to be inlined, and a call of the runtime for the other numbers.
(library (schorl numbers)
  (export complex? rational? integer? real-valued? rational-valued? integer-valued?
          exact? inexact? finite? infinite? nan? odd? even?
          exact inexact exact->inexact inexact->exact
          max min abs square gcd lcm floor ceiling truncate round rationalize
          real-part imag-part number->string r7rs:number->string string->number)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl number-checks)
          (schorl flonums))

  ;;; Types

  (define (complex? x)
    (number? x))

  (define (rational? x)
    (if (flonum? x) (flfinite? x) (real? x)))

  (define (integer? x)
    (cond ((fixnum? x) #t)
          ((flonum? x) (flinteger? x))
          (else ($bignum? x))))

  (define (real-valued? x)
    (if ($complex? x) (zero? ($imag-part x)) (real? x)))

  (define (rational-valued? x)
    (and (real-valued? x) (rational? (real-part x))))

  (define (integer-valued? x)
    (and (real-valued? x) (integer? (real-part x))))

  ;;; Properties

  ;; Whether z has a flonum part x of which the test is true.
  (define-syntax some-flonum-part?
    (syntax-rules ()
      ((_ who z (x) test)
       (cond ((flonum? z) (let ((x z)) test))
             (($complex? z)
              (or (let ((x ($real-part z))) (and (flonum? x) test))
                  (let ((x ($imag-part z))) (and (flonum? x) test))))
             (else (check-numbers who z) #f)))))

  (define (exact? z)
    (check-numbers 'exact? z)
    (not (flonum? (real-part z))))

  (define (inexact? z)
    (check-numbers 'inexact? z)
    (flonum? (real-part z)))

  (define (finite? z)
    (not (some-flonum-part? 'finite? z (x) (not (flfinite? x)))))

  (define (infinite? z)
    (some-flonum-part? 'infinite? z (x) (flinfinite? x)))

  (define (nan? z)
    (some-flonum-part? 'nan? z (x) (flnan? x)))

  (define (odd? n)
    (if (fixnum? n) (not (fxzero? (fxand n 1))) ($odd? n)))

  (define (even? n)
    (if (fixnum? n) (fxzero? (fxand n 1)) ($even? n)))

  (define (real-part z)
    (cond (($complex? z) ($real-part z))
          (else (check-numbers 'real-part z) z)))

  (define (imag-part z)
    (cond (($complex? z) ($imag-part z))
          (else (check-numbers 'imag-part z) 0)))

  ;;; Exactness

  (define (exact z)
    (cond ((fixnum? z) z)
          ((and (flonum? z) (fl=? (fixnum->flonum ($flonum->fixnum z)) z)) ($flonum->fixnum z))
          (else ($exact z))))

  (define (inexact z)
    (if (real? z) (real->flonum z) ($inexact z)))

  (define (inexact->exact z)
    (check-numbers 'inexact->exact z)
    (exact z))

  (define (exact->inexact z)
    (check-numbers 'exact->inexact z)
    (inexact z))

  ;;; Arithmetic

  ;; Defines a procedure of one or more arguments from its case for two.
  (define-syntax define-fold
    (syntax-rules ()
      ((_ (name a b) combination (a* only) clause ...)
       (define name
         (case-lambda
           ((a b) combination)
           clause ...
           ((a* . others)
            (do ((others others (cdr others))
                 (result only (name result (car others))))
                ((null? others) result))))))))

  (define-fold (max a b)
    (if (and (fixnum? a) (fixnum? b))
        (if (fx>? a b) a b)
        (if (and (flonum? a) (flonum? b)) (flmax a b) ($max a b)))
    (a (if (real? a) a ($max a a)))
    ((a b c) (max (max a b) c)))

  (define-fold (min a b)
    (if (and (fixnum? a) (fixnum? b))
        (if (fx<? a b) a b)
        (if (and (flonum? a) (flonum? b)) (flmin a b) ($min a b)))
    (a (if (real? a) a ($min a a)))
    ((a b c) (min (min a b) c)))

  (define-fold (gcd a b)
    ($gcd a b)
    (a ($gcd a 0))
    (() 0))

  (define-fold (lcm a b)
    ($lcm a b)
    (a ($lcm a 1))
    (() 1))

  (define (abs x)
    (cond ((flonum? x) (flabs x))
          (else (check-reals 'abs x)
                (if (negative? x) (- x) x))))

  (define (square z)
    (check-numbers 'square z)
    (* z z))

  ;;; Rounding

  (define-syntax define-rounding
    (syntax-rules ()
      ((_ name of-flonum of-exact)
       (define (name x)
         (cond ((fixnum? x) x)
               ((flonum? x) (of-flonum x))
               (else (of-exact x)))))))

  (define-rounding floor flfloor $floor)
  (define-rounding ceiling flceiling $ceiling)
  (define-rounding truncate fltruncate $truncate)
  (define-rounding round flround $round)

  (define (rationalize x tolerance)
    (check-reals 'rationalize x tolerance)
    (cond ((and (exact? x) (exact? tolerance))
           (let ((low (- x (abs tolerance)))
                 (high (+ x (abs tolerance))))
             (cond ((positive? low) (simplest-between low high))
                   ((negative? high) (- (simplest-between (- high) (- low))))
                   (else 0))))
          ((or (nan? x) (nan? tolerance)) +nan.0)
          ((infinite? tolerance) (if (infinite? x) +nan.0 0.0))
          ((infinite? x) x)
          (else (inexact (rationalize (exact x) (exact tolerance))))))

  ;; Follows the continued fractions of two positive numbers until they part.
  (define (simplest-between low high)
    (if (<= (ceiling low) high)
        (ceiling low)
        (let ((whole (floor low)))
          (+ whole (/ (simplest-between (/ (- high whole)) (/ (- low whole))))))))

  ;;; Text

  (define number->string
    (case-lambda
      ((z) ($number->string z 10 #f))
      ((z radix) ($number->string z radix #f))
      ((z radix precision)
       (check 'number->string (and (number? z) (inexact? z)) "an inexact number" z)
       (check 'number->string (eq? radix 10) "radix 10 with a precision" radix)
       (check 'number->string
              (and (exact-integer? precision) (positive? precision))
              "a positive exact integer"
              precision)
       ($number->string z radix precision))))

  (define r7rs:number->string
    (case-lambda
      ((z) ($number->r7rs-string z 10))
      ((z radix) ($number->r7rs-string z radix))))

  (define string->number
    (case-lambda
      ((text) ($string->number text 10))
      ((text radix) ($string->number text radix)))))
