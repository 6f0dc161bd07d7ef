(import (chezscheme) (cases) (grids))

(define numbered
  (let ((count 0))
    (let build ((depth 4))
      (if (zero? depth)
          (begin (set! count (+ count 1)) count)
          (let ((left (build (- depth 1)))) (cons left (build (- depth 1))))))))

;; Returns the first argument of a procedure that changes it.
(define (after procedure) (lambda (x . rest) (apply procedure x rest) x))

(grid (boolean? pair? null? list? symbol? char? string? vector? bytevector? procedure? not
       eof-object? hashtable?)
      (#f) ('()) ('(1)) ('(1 . 2)) ('a) (#\a) ("a") ('#(1)) (#vu8()) (car) ((eof-object)))
(grid (eq? eqv? equal?) ('a 'a) ((list 1) (list 1)) (1 1.0) ((string #\a) (string #\a)))
(grid (boolean=? symbol=?) (#t #t) ('a 'b) ('a 'a 'a))

(grid (car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr
       caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar
       cddddr)
      (numbered) ('(1)))
(grid (length reverse list->vector list->string) ('()) ('(#\a #\b)) ('(1 . 2)))
(grid (cons list cons* append vector) ('(1) '(2)) ('() 2))
(grid (list-tail list-ref (after set-car!) (after set-cdr!)) ((list 'a 'b) 1) ((list 'a) 2))
(grid (memq memv member remq remv remove) ('b '(a b c)) (2 '(1 2)) ((list 1) '((1) 2)))
(grid (assq assv assoc) ('b '((a 1) (b 2))) ((list 1) '(((1) 2))) (1 '(2)))
(grid (find filter partition remp memp for-all exists map) (odd? '(2 3 4 5)) (odd? '()) (odd? 1))
(grid (assp) (odd? '((2 a) (3 b))))
(grid (fold-left fold-right) (list 0 '(1 2)) (list 0 '(1 2) '(3 4)) (list 0 '(1) '(2 3)))
(grid (list-sort) (< '(3 1 2)) ((lambda (a b) (< (car a) (car b))) '((1 b) (0) (1 a))))
(grid (vector-sort vector-map) (< (vector 3 1 2)))
(grid (vector-length vector->list) ('#(1 2)) ('(1)))
(grid (vector-ref (after vector-fill!)) ((vector 1 2) 1) ((vector 1 2) 2))
(grid ((after vector-set!)) ((make-vector 2 0) 1 'a) ((make-vector 2 0) -1 'a))

(grid (char->integer char-upcase char-downcase char-titlecase char-foldcase char-alphabetic?
       char-numeric? char-whitespace? char-upper-case? char-lower-case? char-title-case?
       char-general-category string)
      (#\a) (#\Σ) (#\x1c5) (#\7) (#\space) (1))
(grid (integer->char) (955) (#xd800))
(grid (char=? char<? char>? char<=? char>=? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?)
      (#\a #\A) (#\a #\b #\c))
(grid (string=? string<? string>? string<=? string>=? string-ci=? string-ci<? string-ci>?
       string-ci<=? string-ci>=? string-append)
      ("a" "A") ("ab" "b" "c") ("a" 1))
(grid (string-length string->list string-copy string->symbol string-upcase string-downcase
       string-titlecase string-foldcase string-normalize-nfc string-normalize-nfd
       string-normalize-nfkc string-normalize-nfkd string->utf8 string->utf16 string->utf32)
      ("") ("Maße ΟΣ") ("e\x301;\xfb01;"))
(grid (symbol->string) ('a) ("a"))
(grid (substring) ("hello" 1 3) ("hello" 3 9))
(grid (string-ref) ("ab" 1) ("ab" 2))
(grid ((after string-set!)) ((make-string 2 #\a) 1 #\b))
(grid ((after string-fill!)) ((make-string 2 #\a) #\b))

(define (bytes) (u8-list->bytevector '(1 2 3 4 133 134 135 136)))

(grid (bytevector-length bytevector-copy bytevector->u8-list utf8->string) (#vu8(206 187 65)) ("a"))
(grid (bytevector=?) ((bytes) (bytes)) ((bytes) (make-bytevector 8 1)))
(grid (utf16->string utf32->string) (#vu8(0 0 0 65) (endianness big)) (#vu8(65 0 0 0) 'little))
(grid (bytevector-u8-ref bytevector-s8-ref bytevector-u16-native-ref bytevector-s16-native-ref
       bytevector-u32-native-ref bytevector-s32-native-ref bytevector-u64-native-ref
       bytevector-s64-native-ref bytevector-ieee-single-native-ref
       bytevector-ieee-double-native-ref (after bytevector-fill!))
      ((bytes) 0) ((bytes) 4) ((bytes) 8))
(grid (bytevector-u16-ref bytevector-s16-ref bytevector-u32-ref bytevector-s32-ref
       bytevector-u64-ref bytevector-s64-ref bytevector-ieee-single-ref bytevector-ieee-double-ref)
      ((bytes) 0 'big) ((bytes) 3 (native-endianness)) ((bytes) 0 'middle))
(grid ((after bytevector-u8-set!) (after bytevector-s8-set!) (after bytevector-u16-native-set!)
       (after bytevector-s16-native-set!) (after bytevector-u32-native-set!)
       (after bytevector-s32-native-set!) (after bytevector-u64-native-set!)
       (after bytevector-s64-native-set!) (after bytevector-ieee-single-native-set!)
       (after bytevector-ieee-double-native-set!))
      ((bytes) 0 200) ((bytes) 0 -2) ((bytes) 0 70000))
(grid ((after bytevector-u16-set!) (after bytevector-s16-set!) (after bytevector-u32-set!)
       (after bytevector-s32-set!) (after bytevector-u64-set!) (after bytevector-s64-set!)
       (after bytevector-ieee-single-set!) (after bytevector-ieee-double-set!))
      ((bytes) 0 258 'big) ((bytes) 1 -2 'little))
(grid (bytevector-uint-ref bytevector-sint-ref) ((bytes) 4 'big 3))
(grid ((after bytevector-uint-set!) (after bytevector-sint-set!))
      ((bytes) 1 65537 'big 3) ((bytes) 1 -1 'big 3))
(grid (bytevector->uint-list bytevector->sint-list) ((bytes) 'big 4) ((bytes) 'big 3))
(grid (uint-list->bytevector sint-list->bytevector) ('(1 258) 'little 2) ('(-1) 'big 2))

(define-enumeration color (red green blue) colors)

(define (listed procedure) (lambda sets (enum-set->list (apply procedure sets))))

(grid (enum-set=? enum-set-subset? (listed enum-set-union) (listed enum-set-intersection)
       (listed enum-set-difference) (listed enum-set-projection))
      ((colors red) (colors blue red)) ((colors green) (colors green)))
(grid ((listed enum-set-complement) (listed enum-set-universe)) ((colors green)))

(cases
 (list (color red) (enum-set-member? 'red (colors red)) ((enum-set-indexer (colors)) 'blue)
       (enum-set->list ((enum-set-constructor (make-enumeration '(a b c))) '(c a))))
 (let ((v (vector 3 1 2)) (b (bytes)))
   (vector-sort! < v)
   (bytevector-copy! b 0 b 1 3)
   (list v b))
 (begin (for-each display '(1 2)) (vector-for-each display '#(3)) (string-for-each display "4") 5)
 (map (lambda (table)
        (hashtable-set! table 1 'one)
        (hashtable-set! table 2 'two)
        (hashtable-update! table 1 list #f)
        (hashtable-delete! table 2)
        (let ((copy (hashtable-copy table)))
          (hashtable-clear! table)
          (let-values (((keys values) (hashtable-entries copy)))
            (list (hashtable-ref copy 1 #f) (hashtable-contains? copy 2) (hashtable-size table)
                  (hashtable-keys copy) values (hashtable-mutable? copy)
                  (eq? (hashtable-equivalence-function table) eqv?)
                  (eq? (hashtable-hash-function table) equal-hash)))))
      (list (make-eq-hashtable) (make-eqv-hashtable) (make-hashtable equal-hash equal?)))
 (list (= (string-hash "a") (string-hash (string #\a)))
       (= (string-ci-hash "a") (string-ci-hash "A"))
       (= (symbol-hash 'a) (symbol-hash (string->symbol "a")))))
