;;; Chez's additions to fixnums. Those that only rename an operation of R6RS are in
;;; `(schorl chez exports numbers)`, and so are compiled in line for any number of arguments.

(library (schorl chez fixnums)
  (export fx1+ fx1- fxabs fxnonnegative? fxnonpositive?
          fx/ chez:fxquotient fxmodulo fxsll fxsra fxsrl
          fxlogtest fxlogbit? fxlogbit0 fxlogbit1)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl number-checks))

  (define-syntax define-on-fixnums
    (syntax-rules ()
      ((_ (name argument ...) body ...)
       (define (name argument ...)
         (check-fixnums 'name argument ...)
         body ...))))

  (define-on-fixnums (fx1+ n) (fx+ n 1))
  (define-on-fixnums (fx1- n) (fx- n 1))
  (define-on-fixnums (fxabs n) (if (fxnegative? n) (fx- n) n))
  (define-on-fixnums (fxnonnegative? n) (fx>=? n 0))
  (define-on-fixnums (fxnonpositive? n) (fx<=? n 0))

  ;;; Division

  (define-syntax define-quotient
    (syntax-rules ()
      ((_ name)
       (define name
         (case-lambda
           ((n d) (fxquotient n d))
           ((d) (fxquotient 1 d))
           ((n . divisors)
            (do ((n n (fxquotient n (car divisors)))
                 (divisors divisors (cdr divisors)))
                ((null? divisors) n))))))))

  (define-quotient fx/)
  (define-quotient chez:fxquotient)

  (define-on-fixnums (fxmodulo n d) (modulo n d))

  ;;; Bits. Unlike R6RS, Chez shifts by the whole width too.

  (define width 61)

  (define (fxsll n count)
    (if (eq? count width)
        (fx* (fxarithmetic-shift-left n (fx- width 1)) 2)
        (fxarithmetic-shift-left n count)))

  (define (fxsra n count)
    (fxarithmetic-shift-right n (if (eq? count width) (fx- width 1) count)))

  (define-on-fixnums (fxsrl n count)
    (check 'fxsrl (fx<=? 0 count width) "a shift count from 0 to 61" count)
    (if (fxzero? count)
        n
        (fxand (fxarithmetic-shift-right (fxarithmetic-shift-right n 1) (fx- count 1))
               (fxarithmetic-shift-right #xfffffffffffffff (fx- count 1)))))

  (define-on-fixnums (fxlogtest a b)
    (not (fxzero? (fxand a b))))

  (define-on-fixnums (fxlogbit? index n)
    (check 'fxlogbit? (fx>=? index 0) "a non-negative index" index)
    (eq? (fxand (fxarithmetic-shift-right n (if (fx<? index width) index (fx- width 1))) 1) 1))

  (define (bit who index)
    (check who (fx<? -1 index (fx- width 1)) "an index from 0 to 59" index)
    ($wrapping-shift-left 1 index))

  (define-on-fixnums (fxlogbit0 index n) (fxand n (fxnot (bit 'fxlogbit0 index))))
  (define-on-fixnums (fxlogbit1 index n) (fxior n (bit 'fxlogbit1 index))))
