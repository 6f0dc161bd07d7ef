#!chezscheme
(import (chezscheme) (cases))

(define most (most-positive-fixnum))
(define least (most-negative-fixnum))

(cases
 most least (fx+) (fx+ 1 2 3) (fx- 5) (fx- 9 2 3) (fx*) (fx* 2 3 4) (apply fx+ '(1 2 3))
 (fx= 1) (fx= 1 1 2) (fx< 1 2 3) (fx> 3 2 2) (fx<= 1 1 2) (fx>= 2 2 3) (fx< 2 1 'a)
 (< 1) (<= 1) (= 1) (> 1) (>= 1) (< 'a) (char<? #\a) (char-ci=? #\a) (string<? "a") (string-ci=? "a")
 (fx1+ 1) (fx1- 1) (fx1+ most) (fx1- least) (fx1+ 1.0) (fxabs -3) (fxabs least)
 (map fxnonnegative? '(-1 0 1)) (map fxnonpositive? '(-1 0 1)) (fxnonnegative? 1.0)
 (fx/ 7 -2) (fx/ 5) (fx/ 1 0) (fxquotient -7 2) (fxquotient 100 2 3) (fxquotient least -1)
 (fxremainder -7 2) (fxmodulo -7 2) (fxmodulo 7 -2) (fxmodulo 1 0) (fxmodulo 1.0 2)
 (fxlogand) (fxlogand 12 10 9) (fxlogior 1 2 4) (fxlogor 1 8) (fxlogxor 5 1) (fxlognot 5)
 (fxlogtest 5 2) (fxlogtest 5 4) (fxlogbit? 2 4) (fxlogbit? 100 -1) (fxlogbit? -1 1)
 (fxlogbit0 0 7) (fxlogbit1 59 0) (fxlogbit1 60 0) (fxlogbit0 -1 0)
 (fxsll 3 4) (fxsll -1 60) (fxsll 1 60) (fxsll 0 61) (fxsll 0 62) (fxsll 1 -1)
 (fxsra -16 2) (fxsra -1 61) (fxsra 1 62)
 (map (lambda (count) (fxsrl -2 count)) '(0 1 2 60 61)) (fxsrl 16 2) (fxsrl 1 62) (fxsrl 1 -1))

(cases
 (fl= 1.0 1.0 1.0) (fl< 1.0 2.0 2.0) (fl> 2.0 1.0) (fl<= 1.0) (fl>= 1.0 +nan.0) (fl< 1 2.0)
 (map flnonnegative? '(-1.0 -0.0 +nan.0)) (map flnonpositive? '(1.0 0.0 +nan.0)) (flnonpositive? 1)
 (flonum->fixnum -3.7) (flonum->fixnum 1e18) (flonum->fixnum 1e30) (flonum->fixnum +nan.0)
 (flonum->fixnum 1)
 (map decode-float (list 1.0 -0.1 0.0 -0.0 1e300 (expt 2.0 -1074) +inf.0)) (decode-float 1)
 (map fllp '(1.0 0.0 -2.5 3.0 +inf.0))
 (fl-make-rectangular 1.0 0.0) (fl-make-rectangular 1 2) (map cflonum? '(1.0 1 1+2i 1.0+2.0i a))
 (cfl+) (cfl*) (cfl+ 1.0 2.0+1.0i 3.0) (cfl- 1.0) (cfl- 1.0+1.0i 2.0) (cfl* 0.0+2.0i 0.0+2.0i)
 (cfl/ 2.0) (cfl/ 4.0+2.0i 2.0) (cfl+ 1 2.0) (cfl= 1.0 1.0+0.0i) (cfl= 1.0 1.0 2.0)
 (cfl-real-part 1.0+2.0i) (cfl-imag-part 1.0+2.0i) (cfl-imag-part 1.0) (cfl-real-part 1)
 (cfl-conjugate 1.0+2.0i) (cfl-conjugate 1.0) (cfl-magnitude-squared 3.0+4.0i))

(cases
 (add1 1/2) (sub1 1.0) (1+ most) (1- least) (-1+ 0) (add1 'a)
 (map bignum? (list most (+ most 1) 1.0 'a)) (map ratnum? '(1/2 1 0.5))
 (map nonnegative? '(-1/2 0 +nan.0)) (map nonpositive? '(-1 0.0 1)) (nonnegative? +i)
 (isqrt 17) (isqrt 17.0) (isqrt (expt 10 41)) (isqrt -1) (isqrt 1/2)
 (map integer-length '(0 -1 255 -256)) (integer-length 5.0)
 (expt-mod 2 10 7) (expt-mod -2 3 7) (expt-mod 2 3 -7) (expt-mod 2 0 1) (expt-mod 2.0 3 5)
 (expt-mod 3 (expt 10 30) (- (expt 2 127) 1)) (expt-mod 2 -1 5) (expt-mod 2 3 0)
 (ash 1 70) (ash -9 -1) (ash 1.0 1) (logand) (logand 12 10) (logior 1 (expt 2 70)) (logor 1 2 4)
 (logxor 3 1) (lognot 0) (logtest (expt 2 70) -1) (logtest 1 2)
 (logbit? 70 (expt 2 70)) (logbit? (expt 2 70) -1) (logbit? -1 0) (logbit0 2 -1) (logbit1 70 1)
 (conjugate 1+2i) (conjugate 1.5) (magnitude-squared 3+4i) (magnitude-squared -3) (conjugate 'a)
 (number->string 255 36) (string->number "zz" 36))

;; To nine places, since libraries may differ in the last.
(define (rough z)
  (define (round-off x) (if (and (inexact? x) (finite? x)) (exact (round (* x 1e9))) x))
  (list (exact? z) (round-off (real-part z)) (round-off (inexact (imag-part z)))))

(define (table function)
  (map (lambda (z) (rough (function z)))
       '(0 1/2 -0.5 2 -2.0 1+i -1+i -1-i 1.0-2.0i +0.5i +inf.0)))

(cases
 (table sinh) (table cosh) (table tanh) (table asinh) (table acosh)
 (map rough (map atanh '(0 1/2 -0.5 2 -2.0 1+i -1+i -1-i +0.5i 1.0)))
 (acosh 1) (atanh 1) (sinh 'a) (rough (tanh 1000+i)) (rough (asinh +2i)))

(define (draws limit)
  (let* ((a (random limit)) (b (random limit)))
    (list a b (random-seed))))

(cases
 (draws 100) (begin (random-seed 42) (draws 1000000)) (draws #xffffffff) (draws #x100000000)
 (draws most) (draws (+ most 1)) (draws (expt 10 50)) (draws 1.0) (draws 2.5e10)
 (random 0) (random -1.0) (random 1/2) (random-seed 0) (random-seed (expt 2 32)))
