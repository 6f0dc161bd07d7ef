(import (chezscheme) (cases) (grids))

(define big (expt 3 50))

(grid (number? complex? real? rational? integer? real-valued? rational-valued? integer-valued?
       exact? inexact? zero? positive? negative? odd? even? fixnum? flonum?)
      (0) (-3) (big) (1/2) (2.0) (-0.0) (+inf.0) (+nan.0) (1+2i) (1.0+0.0i) ('a))
(grid (finite? infinite? nan?) (0) (1.5) (-inf.0) (+nan.0) ('a))
(grid (abs floor ceiling truncate round numerator denominator exact inexact exact->inexact
       inexact->exact real-part imag-part magnitude real->flonum number->string - /)
      (0) (-7) (big) (7/2) (-2.5) (3.5) ("1"))
(grid (+ - * / = < > <= >= max min)
      (1 2) (big -1) (1/2 0.5) (3 2 1) (1 0) (1.0 0.0) (1 'a))
(grid (div mod div-and-mod div0 mod0 div0-and-mod0 quotient remainder modulo gcd lcm)
      (17 5) (-17 5) (17 -5) (big 7) (7.0 2) (1 0))
(grid (sqrt exact-integer-sqrt) (0) (16) (17) ((* big big)) (-4))
(grid (exp log sin cos tan asin acos atan angle) (0.5) (1.0) ('a))
(grid (expt) (2 100) (2 -2) (2.0 3) (4 1/2) (0 0) (0.0 0))
(grid (rationalize make-rectangular atan) (3/10 1/10) (0.25 0.125))
(grid (make-polar) (2 0) (2.0 0.5))
(grid (string->number) ("1e2") ("#x-1A") ("1/3") ("#e1.5") ("+i") ("x") ("101" 2))

(grid (bitwise-not bitwise-bit-count bitwise-length bitwise-first-bit-set) (0) (12) (-12) (big)
      (1.0))
(grid (bitwise-and bitwise-ior bitwise-xor bitwise-bit-set? bitwise-arithmetic-shift
       bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right)
      (12 10) (-12 2) (big 70) (5 -1))
(grid (bitwise-if bitwise-bit-field bitwise-reverse-bit-field) (#b110100 1 5) (big 60 75))
(grid (bitwise-copy-bit) (5 1 1) (-1 70 0))
(grid (bitwise-copy-bit-field bitwise-rotate-bit-field) (#b110100 1 5 3) (big 10 70 9))

(grid (fxzero? fxpositive? fxnegative? fxodd? fxeven? fxnot fxbit-count fxlength fxfirst-bit-set
       fixnum->flonum)
      (0) (12) (-7) (big))
(grid (fx=? fx<? fx>? fx<=? fx>=? fxmax fxmin fx+ fx- fx* fxdiv fxmod fxdiv-and-mod fxdiv0 fxmod0
       fxdiv0-and-mod0 fxand fxior fxxor fxbit-set? fxarithmetic-shift fxarithmetic-shift-left
       fxarithmetic-shift-right)
      (17 5) (-17 3) (2 2) (1 0) ((greatest-fixnum) 2) ((least-fixnum) -1) (1.0 1))
(grid (fx+/carry fx-/carry fx*/carry) (1 2 3) ((greatest-fixnum) (greatest-fixnum) 1))
(grid (fxif fxbit-field fxreverse-bit-field) (#b110100 1 5))
(grid (fxcopy-bit) (5 1 1) (5 0 0))
(grid (fxcopy-bit-field fxrotate-bit-field) (#b110100 1 5 3))

(grid (flinteger? flzero? flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan? flabs
       flnumerator fldenominator flfloor flceiling fltruncate flround)
      (0.0) (-3.0) (2.5) (+inf.0) (1))
(grid (flexp fllog flsin flcos fltan flasin flacos flatan flsqrt) (0.5) (1))
(grid (fl=? fl<? fl>? fl<=? fl>=? flmax flmin fl+ fl- fl* fl/ fldiv flmod fldiv-and-mod fldiv0
       flmod0 fldiv0-and-mod0 flexpt)
      (7.5 2.0) (-7.0 2.0) (2.0 2.0) (1 2.0))

(cases (fixnum-width))
