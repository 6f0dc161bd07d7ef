;;; Integers and flonums of several bytes in a bytevector, in either byte order.
(library (schorl bytevector-numbers)
  (export native-endianness
          bytevector-uint-ref bytevector-sint-ref bytevector-uint-set! bytevector-sint-set!
          bytevector->uint-list bytevector->sint-list uint-list->bytevector sint-list->bytevector
          bytevector-u16-ref bytevector-s16-ref bytevector-u16-set! bytevector-s16-set!
          bytevector-u32-ref bytevector-s32-ref bytevector-u32-set! bytevector-s32-set!
          bytevector-u64-ref bytevector-s64-ref bytevector-u64-set! bytevector-s64-set!
          bytevector-u64-native-ref bytevector-s64-native-ref
          bytevector-u64-native-set! bytevector-s64-native-set!
          bytevector-ieee-single-ref bytevector-ieee-double-ref
          bytevector-ieee-single-set! bytevector-ieee-double-set!
          bytevector-ieee-single-native-set! bytevector-ieee-double-native-set!
          (rename (define-fixed define-fixed-integers)))
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl number-checks)
          (only (schorl traversal) list-length)
          (only (schorl flonums) real->flonum))

  (define (native-endianness) 'little)

  ;;; Checks

  (define-syntax check-place
    (syntax-rules ()
      ((_ who bytes index size)
       (begin
         (check who (bytevector? bytes) "a bytevector" bytes)
         (unless (and (fixnum? index) (fx<=? 0 index (fx- (bytevector-length bytes) size)))
           (fail who "invalid index" index))))))

  (define-syntax check-aligned-place
    (syntax-rules ()
      ((_ who bytes index size)
       (begin
         (check-place who bytes index size)
         (unless (fxzero? (fxand index (fx- size 1)))
           (fail who "the index is not aligned:" index))))))

  (define-syntax check-width
    (syntax-rules ()
      ((_ who size) (check who (and (fixnum? size) (fxpositive? size)) "a positive size" size))))

  (define-syntax check-fits
    (syntax-rules ()
      ((_ who n size signed?)
       (begin
         (check-exact-integers who n)
         (unless (fits? n size signed?)
           (fail who "the value does not fit:" n))))))

  (define (fits? n size signed?)
    (if (and (fixnum? n) (fx<? size 8))
        (if signed?
            (fx<=? -1 (fxarithmetic-shift-right n (fx- (fx* size 8) 1)) 0)
            (fxzero? (fxarithmetic-shift-right n (fx* size 8))))
        (if signed?
            (< (bitwise-length n) (* size 8))
            (and (>= n 0) (<= (bitwise-length n) (* size 8))))))

  (define-syntax big-endian?
    (syntax-rules ()
      ((_ who order)
       (case order
         ((big) #t)
         ((little) #f)
         (else (wrong-type who "big or little" order))))))

  ;;; Loading and storing, after the checks. Up to seven bytes make a fixnum.

  (define (load-integer bytes index size big? signed?)
    (if (fx<? size 8)
        (let ((step (if big? 1 -1))
              (top (if big? index (fx+ index (fx- size 1)))))
          (do ((left (fx- size 1) (fx- left 1))
               (i (fx+ top step) (fx+ i step))
               (n (if signed? (bytevector-s8-ref bytes top) (bytevector-u8-ref bytes top))
                  (fxior ($wrapping-shift-left n 8) (bytevector-u8-ref bytes i))))
              ((fxzero? left) n)))
        ($load-integer bytes index size big? signed?)))

  (define (store-integer! bytes index size big? n)
    (if (fixnum? n)
        (let ((step (if big? -1 1)))
          (do ((left size (fx- left 1))
               (i (if big? (fx+ index (fx- size 1)) index) (fx+ i step))
               (n n (fxarithmetic-shift-right n 8)))
              ((fxzero? left))
            (bytevector-u8-set! bytes i (fxand n 255))))
        ($store-integer! bytes index size big? n)))

  ;;; Integers of any size

  (define-syntax define-integers
    (syntax-rules ()
      ((_ signed? ref set to-list from-list)
       (begin
         (define (ref bytes index order size)
           (check-width 'ref size)
           (check-place 'ref bytes index size)
           (load-integer bytes index size (big-endian? 'ref order) signed?))
         (define (set bytes index n order size)
           (check-width 'set size)
           (check-place 'set bytes index size)
           (check-fits 'set n size signed?)
           (store-integer! bytes index size (big-endian? 'set order) n))
         (define (to-list bytes order size)
           (bytevector->integers 'to-list bytes (big-endian? 'to-list order) size signed?))
         (define (from-list ns order size)
           (integers->bytevector 'from-list ns (big-endian? 'from-list order) size signed?))))))

  (define-integers #f
    bytevector-uint-ref bytevector-uint-set! bytevector->uint-list uint-list->bytevector)
  (define-integers #t
    bytevector-sint-ref bytevector-sint-set! bytevector->sint-list sint-list->bytevector)

  (define (bytevector->integers who bytes big? size signed?)
    (check who (bytevector? bytes) "a bytevector" bytes)
    (check-width who size)
    (unless (fxzero? (fxmod (bytevector-length bytes) size))
      (fail who "the length is not a multiple of the size:" (bytevector-length bytes) size))
    (do ((index (fx- (bytevector-length bytes) size) (fx- index size))
         (ns '() (cons (load-integer bytes index size big? signed?) ns)))
        ((fxnegative? index) ns)))

  (define (integers->bytevector who ns big? size signed?)
    (check-width who size)
    (let ((bytes ($make-bytevector (* (list-length who ns) size) 0)))
      (do ((ns ns (cdr ns))
           (index 0 (fx+ index size)))
          ((null? ns) bytes)
        (let ((n (car ns)))
          (check-fits who n size signed?)
          (store-integer! bytes index size big? n)))))

  ;;; Integers of fixed sizes

  (define-syntax define-fixed
    (syntax-rules ()
      ((_ size signed? ref set)
       (begin
         (define (ref bytes index order)
           (check-place 'ref bytes index size)
           (load-integer bytes index size (big-endian? 'ref order) signed?))
         (define (set bytes index n order)
           (check-place 'set bytes index size)
           (check-fits 'set n size signed?)
           (store-integer! bytes index size (big-endian? 'set order) n))))))

  (define-fixed 2 #f bytevector-u16-ref bytevector-u16-set!)
  (define-fixed 2 #t bytevector-s16-ref bytevector-s16-set!)
  (define-fixed 4 #f bytevector-u32-ref bytevector-u32-set!)
  (define-fixed 4 #t bytevector-s32-ref bytevector-s32-set!)
  (define-fixed 8 #f bytevector-u64-ref bytevector-u64-set!)
  (define-fixed 8 #t bytevector-s64-ref bytevector-s64-set!)

  ;; Works on two halves, of which only the upper has a sign.
  (define-syntax define-native-64
    (syntax-rules ()
      ((_ signed? ref set upper-ref upper-set!)
       (begin
         (define (ref bytes index)
           (check-aligned-place 'ref bytes index 8)
           (+ (* (upper-ref bytes (fx+ index 4)) #x100000000)
              (bytevector-u32-native-ref bytes index)))
         (define (set bytes index n)
           (check-aligned-place 'set bytes index 8)
           (cond ((and (fixnum? n) (or signed? (fx>=? n 0)))
                  (bytevector-u32-native-set! bytes index (fxand n #xffffffff))
                  (upper-set! bytes (fx+ index 4) (fxarithmetic-shift-right n 32)))
                 (else
                  (check-fits 'set n 8 signed?)
                  ($store-integer! bytes index 8 #f n))))))))

  (define-native-64 #f bytevector-u64-native-ref bytevector-u64-native-set!
    bytevector-u32-native-ref bytevector-u32-native-set!)
  (define-native-64 #t bytevector-s64-native-ref bytevector-s64-native-set!
    bytevector-s32-native-ref bytevector-s32-native-set!)

  ;;; Flonums

  (define-syntax define-ieee
    (syntax-rules ()
      ((_ size ref set native-set store-native!)
       (begin
         (define (ref bytes index order)
           (check-place 'ref bytes index size)
           ($load-flonum bytes index size (big-endian? 'ref order)))
         (define (set bytes index x order)
           (check-place 'set bytes index size)
           (check-reals 'set x)
           ($store-flonum! bytes index size (big-endian? 'set order) (real->flonum x)))
         (define (native-set bytes index x)
           (check-reals 'native-set x)
           (store-native! bytes index (real->flonum x)))))))

  (define-ieee 4 bytevector-ieee-single-ref bytevector-ieee-single-set!
    bytevector-ieee-single-native-set! $bytevector-ieee-single-native-set!)
  (define-ieee 8 bytevector-ieee-double-ref bytevector-ieee-double-set!
    bytevector-ieee-double-native-set! $bytevector-ieee-double-native-set!))
