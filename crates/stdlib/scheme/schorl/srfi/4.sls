;;; SRFI 4: homogeneous numeric vectors. A u8vector is a bytevector, and each
;;; other kind is a record around one.

(library (schorl srfi 4)
  (export u8vector? make-u8vector u8vector u8vector-length
          u8vector-ref u8vector-set! u8vector->list list->u8vector
          s8vector? make-s8vector s8vector s8vector-length
          s8vector-ref s8vector-set! s8vector->list list->s8vector
          u16vector? make-u16vector u16vector u16vector-length
          u16vector-ref u16vector-set! u16vector->list list->u16vector
          s16vector? make-s16vector s16vector s16vector-length
          s16vector-ref s16vector-set! s16vector->list list->s16vector
          u32vector? make-u32vector u32vector u32vector-length
          u32vector-ref u32vector-set! u32vector->list list->u32vector
          s32vector? make-s32vector s32vector s32vector-length
          s32vector-ref s32vector-set! s32vector->list list->s32vector
          u64vector? make-u64vector u64vector u64vector-length
          u64vector-ref u64vector-set! u64vector->list list->u64vector
          s64vector? make-s64vector s64vector s64vector-length
          s64vector-ref s64vector-set! s64vector->list list->s64vector
          f32vector? make-f32vector f32vector f32vector-length
          f32vector-ref f32vector-set! f32vector->list list->f32vector
          f64vector? make-f64vector f64vector f64vector-length
          f64vector-ref f64vector-set! f64vector->list list->f64vector)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl ranges)
          (schorl traversal) (schorl records) (schorl bytevectors)
          (schorl bytevector-numbers) (schorl syntax-case) (schorl strings)
          (schorl textual-io) (only (schorl lists) map)
          (only (schorl chez record-writers) record-writer)
          (only (schorl chez record-equality)
                record-type-equal-procedure record-type-hash-procedure)
          (schorl srfi arguments))

  ;; An element takes 2^shift bytes.
  (define-syntax define-operations
    (syntax-rules ()
      ((_ (is? make from-arguments length ref set! ->list list->)
          (wrap unwrap description) (shift load store!) (valid? expected))
       (begin
         (define (count vector)
           (fxarithmetic-shift-right (bytevector-length (unwrap vector)) shift))
         (define-syntax offset
           (syntax-rules ()
             ((_ who vector i)
              (begin
                (check who (is? vector) description vector)
                (unless (and (fixnum? i) (fx>=? i 0) (fx<? i (count vector)))
                  (bad-index who i))
                ($wrapping-shift-left i shift)))))
         (define (allocate who size)
           (check-size who size)
           (check-size who (* size (fxarithmetic-shift-left 1 shift)))
           (wrap (make-bytevector (fxarithmetic-shift-left size shift) 0)))
         (define (convert who elements)
           (let ((vector (allocate who (list-length who elements))))
             (do ((i 0 (fx+ i 1))
                  (rest elements (cdr rest)))
                 ((null? rest) vector)
               (check who (valid? (car rest)) expected (car rest))
               (set! vector i (car rest)))))
         (define-optional (make size) ((fill 0))
           (check 'make (valid? fill) expected fill)
           (let ((vector (allocate 'make size)))
             (unless (eq? fill 0)
               (do ((i 0 (fx+ i 1)))
                   ((fx=? i size))
                 (set! vector i fill)))
             vector))
         (define (from-arguments . elements)
           (convert 'from-arguments elements))
         (define (list-> elements)
           (convert 'list-> elements))
         (define (length vector)
           (check 'length (is? vector) description vector)
           (count vector))
         (define (ref vector i)
           (let ((at (offset 'ref vector i)))
             (load (unwrap vector) at)))
         (define (set! vector i value)
           (let ((at (offset 'set! vector i)))
             (check 'set! (valid? value) expected value)
             (store! (unwrap vector) at value)))
         (define (->list vector)
           (check '->list (is? vector) description vector)
           (do ((i (fx- (count vector) 1) (fx- i 1))
                (elements '() (cons (ref vector i) elements)))
               ((fx<? i 0) elements)))))))

  (define (customize! type prefix unwrap ->list)
    (record-type-equal-procedure
     type
     (lambda (a b same?) (bytevector=? (unwrap a) (unwrap b))))
    (record-type-hash-procedure type (lambda (vector hash) (hash (unwrap vector))))
    (record-writer type
                   (lambda (vector port write)
                     (put-string port prefix)
                     (write (->list vector) port))))

  (define-syntax define-kind
    (lambda (form)
      (syntax-case form ()
        ((_ tag storage elements)
         (let* ((text (symbol->string (syntax->datum #'tag)))
                (name (lambda (before after)
                        (datum->syntax
                         #'tag
                         (string->symbol (string-append before text "vector" after))))))
           (with-syntax (((is? make type length ref set! ->list list->)
                          (map name
                               '("" "make-" "" "" "" "" "" "list->")
                               '("?" "" "" "-length" "-ref" "-set!" "->list" "")))
                         (description (string-append "a " text "vector"))
                         (prefix (string-append "#" text)))
             (with-syntax ((names #'(is? make type length ref set! ->list list->)))
               (if (string=? text "u8")
                   #'(begin
                       (define (is? value) (bytevector? value))
                       (define-operations names (values values description)
                         storage elements))
                   #'(begin
                       (define-record-type (numeric-vector wrap is?)
                         (sealed #t)
                         (fields (immutable bytes unwrap)))
                       (define-operations names (wrap unwrap description)
                         storage elements)
                       (define customized
                         (customize! (record-type-descriptor numeric-vector)
                                     prefix unwrap ->list)))))))))))

  (define-syntax from-to
    (syntax-rules ()
      ((_ low high) (lambda (value) (and (exact-integer? value) (<= low value high))))))

  (define-kind u8 (0 bytevector-u8-ref bytevector-u8-set!)
    ((from-to 0 #xFF) "an integer from 0 to 255"))

  (define-kind s8 (0 bytevector-s8-ref bytevector-s8-set!)
    ((from-to #x-80 #x7F) "an integer from -128 to 127"))

  (define-kind u16 (1 bytevector-u16-native-ref bytevector-u16-native-set!)
    ((from-to 0 #xFFFF) "an unsigned 16-bit integer"))

  (define-kind s16 (1 bytevector-s16-native-ref bytevector-s16-native-set!)
    ((from-to #x-8000 #x7FFF) "a signed 16-bit integer"))

  (define-kind u32 (2 bytevector-u32-native-ref bytevector-u32-native-set!)
    ((from-to 0 #xFFFFFFFF) "an unsigned 32-bit integer"))

  (define-kind s32 (2 bytevector-s32-native-ref bytevector-s32-native-set!)
    ((from-to #x-80000000 #x7FFFFFFF) "a signed 32-bit integer"))

  (define-kind u64 (3 bytevector-u64-native-ref bytevector-u64-native-set!)
    ((from-to 0 #xFFFFFFFFFFFFFFFF) "an unsigned 64-bit integer"))

  (define-kind s64 (3 bytevector-s64-native-ref bytevector-s64-native-set!)
    ((from-to #x-8000000000000000 #x7FFFFFFFFFFFFFFF) "a signed 64-bit integer"))

  (define-kind f32
    (2 bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!)
    (real? "a real number"))

  (define-kind f64
    (3 bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!)
    (real? "a real number")))
