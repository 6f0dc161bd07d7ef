;;; What `(chezscheme)` adds to R6RS, or changes in it: numbers.

(library (schorl chez exports numbers)
  (export
   ;; Fixnums
   (rename (fx=? fx=) (fx<? fx<) (fx>? fx>) (fx<=? fx<=) (fx>=? fx>=)
           (fxand fxlogand) (fxior fxlogior) (fxior fxlogor) (fxxor fxlogxor) (fxnot fxlognot)
           (greatest-fixnum most-positive-fixnum) (least-fixnum most-negative-fixnum)
           (chez:fxquotient fxquotient))
   fx1+ fx1- fxabs fxnonnegative? fxnonpositive? fx/ fxremainder fxmodulo
   fxsll fxsra fxsrl fxlogtest fxlogbit? fxlogbit0 fxlogbit1
   ;; Flonums
   (rename (fl=? fl=) (fl<? fl<) (fl>? fl>) (fl<=? fl<=) (fl>=? fl>=))
   flnonnegative? flnonpositive? flonum->fixnum decode-float fllp
   fl-make-rectangular cflonum? cfl= cfl+ cfl- cfl* cfl/
   cfl-real-part cfl-imag-part cfl-conjugate cfl-magnitude-squared
   ;; Any numbers
   (rename ($bignum? bignum?) ($ratio? ratnum?) (add1 1+) (sub1 1-) (sub1 -1+)
           (bitwise-and logand) (bitwise-ior logior) (bitwise-ior logor) (bitwise-xor logxor)
           (bitwise-not lognot) (bitwise-arithmetic-shift ash) (bitwise-length integer-length))
   add1 sub1 nonnegative? nonpositive? isqrt expt-mod
   logtest logbit? logbit0 logbit1 conjugate magnitude-squared
   sinh cosh tanh asinh acosh atanh random random-seed)
  (import (schorl primitives) (schorl fixnums) (schorl bitwise) (schorl chez fixnums)
          (schorl chez flonums) (schorl chez numbers) (schorl chez random)))
