;;; Chez's additions to flonums, and its operations on inexact complex numbers.

(library (schorl chez flonums)
  (export flnonnegative? flnonpositive? flonum->fixnum decode-float fllp
          fl-make-rectangular cflonum? cfl= cfl+ cfl- cfl* cfl/
          cfl-real-part cfl-imag-part cfl-conjugate cfl-magnitude-squared)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl number-checks))

  (define (flnonnegative? x)
    (check-flonums 'flnonnegative? x)
    (fl>=? x 0.0))

  (define (flnonpositive? x)
    (check-flonums 'flnonpositive? x)
    (fl<=? x 0.0))

  (define (flonum->fixnum x)
    (check 'flonum->fixnum
           (and (flonum? x) (fl>=? x -1152921504606846976.0) (fl<? x 1152921504606846976.0))
           "a flonum in the range of fixnums" x)
    ($flonum->fixnum x))

  ;; The sign bit, the biased exponent and the 52 bits of the fraction.
  (define (bit-fields who x)
    (check-flonums who x)
    (let ((bytes ($make-bytevector 8 0)))
      ($bytevector-ieee-double-native-set! bytes 0 x)
      (let ((high (bytevector-u32-native-ref bytes 4)))
        (values (fxarithmetic-shift-right high 31)
                (fxand (fxarithmetic-shift-right high 20) #x7ff)
                (fxior (fxarithmetic-shift-left (fxand high #xfffff) 32)
                       (bytevector-u32-native-ref bytes 0))))))

  (define (decode-float x)
    (let-values (((sign exponent fraction) (bit-fields 'decode-float x)))
      (let ((sign (if (fxzero? sign) 1 -1)))
        (cond ((fxpositive? exponent)
               (vector (fxior fraction (fxarithmetic-shift-left 1 52)) (fx- exponent 1075) sign))
              ((fxzero? fraction) (vector 0 0 sign))
              (else (vector fraction -1074 sign))))))

  ;; The exponent, followed by the first bit of the fraction.
  (define (fllp x)
    (let-values (((sign exponent fraction) (bit-fields 'fllp x)))
      (fxior (fx* exponent 2) (fxarithmetic-shift-right fraction 51))))

  ;;; Inexact numbers, real or not

  (define (fl-make-rectangular real imaginary)
    (check-flonums 'fl-make-rectangular real imaginary)
    (make-rectangular real imaginary))

  (define (cflonum? value)
    (or (flonum? value)
        (and ($complex? value)
             (or (flonum? ($real-part value)) (flonum? ($imag-part value))))))

  (define (checked who z)
    (check who (cflonum? z) "an inexact number" z)
    z)

  (define (check-all who zs)
    (do ((rest zs (cdr rest)))
        ((null? rest) zs)
      (checked who (car rest))))

  (define-syntax define-operation
    (syntax-rules ()
      ((_ name operation clause ...)
       (define name
         (case-lambda
           ((a b) (operation (checked 'name a) (checked 'name b)))
           ((z . others) ($apply operation (check-all 'name (cons z others))))
           clause ...)))))

  (define-operation cfl= =)
  (define-operation cfl+ + (() 0.0))
  (define-operation cfl* * (() 1.0))
  (define-operation cfl- -)
  (define-operation cfl/ /)

  (define (cfl-real-part z)
    (if (flonum? (checked 'cfl-real-part z)) z ($inexact ($real-part z))))

  (define (cfl-imag-part z)
    (if (flonum? (checked 'cfl-imag-part z)) 0.0 ($inexact ($imag-part z))))

  (define (cfl-conjugate z)
    (if (flonum? (checked 'cfl-conjugate z))
        z
        (make-rectangular ($real-part z) (- ($imag-part z)))))

  (define (cfl-magnitude-squared z)
    (let ((real (cfl-real-part (checked 'cfl-magnitude-squared z)))
          (imaginary (cfl-imag-part z)))
      (fl+ (fl* real real) (fl* imaginary imaginary)))))
