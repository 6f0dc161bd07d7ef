;;; Chez's additions to generic arithmetic.

(library (schorl chez numbers)
  (export add1 sub1 nonnegative? nonpositive? isqrt expt-mod
          logtest logbit? logbit0 logbit1 conjugate magnitude-squared
          sinh cosh tanh asinh acosh atanh)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl number-checks)
          (schorl numbers) (schorl bitwise) (schorl transcendental))

  ;; These leave their checks to `+` and `-`, and so compile to the same code.
  (define (add1 z) (+ z 1))
  (define (sub1 z) (- z 1))

  (define (nonnegative? x)
    (check-reals 'nonnegative? x)
    (>= x 0))

  (define (nonpositive? x)
    (check-reals 'nonpositive? x)
    (<= x 0))

  ;;; Integers

  (define (check-natural who n)
    (check who (and (integer? n) (>= n 0)) "a non-negative integer" n))

  (define (isqrt n)
    (check-natural 'isqrt n)
    (if (flonum? n)
        (inexact ($exact-integer-sqrt (exact n)))
        ($exact-integer-sqrt n)))

  (define (expt-mod base power modulus)
    (check 'expt-mod (integer? base) "an integer" base)
    (check-natural 'expt-mod power)
    (check 'expt-mod (integer? modulus) "an integer" modulus)
    (check-divisor 'expt-mod modulus)
    (if (and (exact? base) (exact? power) (exact? modulus))
        (do ((base (modulo base modulus))
             (index (fx- (bitwise-length power) 1) (fx- index 1))
             (result (modulo 1 modulus)
                     (let ((square (modulo (* result result) modulus)))
                       (if (bitwise-bit-set? power index)
                           (modulo (* square base) modulus)
                           square))))
            ((fxnegative? index) result))
        (inexact (expt-mod (exact base) (exact power) (exact modulus)))))

  (define (logtest a b)
    (check-exact-integers 'logtest a b)
    (not (eq? (bitwise-and a b) 0)))

  (define-syntax define-bit-operation
    (syntax-rules ()
      ((_ name operation argument ...)
       (define (name index n)
         (check-exact-integers 'name index n)
         (check 'name (>= index 0) "a non-negative index" index)
         (operation n index argument ...)))))

  (define-bit-operation logbit? bitwise-bit-set?)
  (define-bit-operation logbit0 bitwise-copy-bit 0)
  (define-bit-operation logbit1 bitwise-copy-bit 1)

  ;;; Complex numbers

  (define (conjugate z)
    (check-numbers 'conjugate z)
    (make-rectangular (real-part z) (- (imag-part z))))

  (define (magnitude-squared z)
    (check-numbers 'magnitude-squared z)
    (+ (square (real-part z)) (square (imag-part z))))

  ;;; Hyperbolic functions. Off the real line they are the circular ones, turned.

  (define (times-i z) (make-rectangular (- (imag-part z)) (real-part z)))
  (define (over-i z) (make-rectangular (inexact (imag-part z)) (- (inexact (real-part z)))))

  ;; Each has an exact value at one exact argument.
  (define-syntax define-hyperbolic
    (syntax-rules ()
      ((_ (name z) (argument value) on-flonum on-complex)
       (define (name z)
         (check-numbers 'name z)
         (cond ((eq? z argument) value)
               ((real? z) (let ((z (inexact z))) on-flonum))
               (else on-complex))))))

  (define-hyperbolic (sinh z) (0 0) ($flsinh z) (over-i (sin (times-i (inexact z)))))
  (define-hyperbolic (cosh z) (0 1) ($flcosh z) (cos (times-i (inexact z))))
  (define-hyperbolic (tanh z) (0 0) ($fltanh z) (over-i (tan (times-i (inexact z)))))
  (define-hyperbolic (asinh z) (0 0) ($flasinh z) (over-i (asin (times-i (inexact z)))))

  (define-hyperbolic (acosh z) (1 0)
    (cond ((fl<? z -1.0) (make-rectangular ($flacosh (fl- z)) (flacos -1.0)))
          ((fl<? z 1.0) (make-rectangular 0.0 (flacos z)))
          (else ($flacosh z)))
    (let ((angle (acos z)))
      (if (negative? (imag-part z)) (over-i angle) (times-i angle))))

  (define (atanh z)
    (check-numbers 'atanh z)
    (cond ((eq? z 0) 0)
          ((not (real? z)) (over-i (atan (times-i (inexact z)))))
          ((eq? (abs z) 1) (fail 'atanh "undefined for" z))
          ((> (abs z) 1) (make-rectangular ($flatanh (inexact (/ z))) (flacos 0.0)))
          (else ($flatanh (inexact z))))))
