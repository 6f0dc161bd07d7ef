;;; The fields of `define-record` and `define-structure`: their names and their types.

(library (schorl chez fields)
  (export joined field-type? field-value)
  (import (rnrs) (schorl check))

  ;; An identifier like `context`, spelled as the strings and identifiers `parts` together.
  (define (joined context . parts)
    (define (text part)
      (let ((datum (syntax->datum part)))
        (if (symbol? datum) (symbol->string datum) datum)))
    (datum->syntax context (string->symbol (apply string-append (map text parts)))))

  ;; The width of an integer type, negative if it is signed.
  (define (width type)
    (case type
      ((integer-8) -8)
      ((unsigned-8) 8)
      ((integer-16 short) -16)
      ((unsigned-16 unsigned-short) 16)
      ((integer-32 int) -32)
      ((unsigned-32 unsigned unsigned-int) 32)
      ((integer-64 long long-long iptr ptrdiff_t ssize_t) -64)
      ((unsigned-64 unsigned-long unsigned-long-long uptr void* size_t) 64)
      (else #f)))

  (define (field-type? type)
    (or (width type)
        (memq type '(scheme-object ptr boolean fixnum char wchar wchar_t
                     double double-float float single-float))))

  ;; What a field of `type` holds once `value` has been stored in it.
  (define (field-value who type value)
    (define (expect test what) (check who test what value) value)
    (case type
      ((scheme-object ptr) value)
      ((boolean) (and value #t))
      ((fixnum) (expect (fixnum? value) "a fixnum"))
      ((char wchar wchar_t) (expect (char? value) "a character"))
      ((double double-float) (expect (flonum? value) "a flonum"))
      ((float single-float)
       (let ((bytes (make-bytevector 4)))
         (bytevector-ieee-single-native-set! bytes 0 (expect (flonum? value) "a flonum"))
         (bytevector-ieee-single-native-ref bytes 0)))
      (else
       (let* ((modulus (expt 2 (abs (width type)))) (half (div modulus 2)))
         (expect (and (integer? value) (exact? value) (<= (- half) value (- modulus 1)))
                 "an integer that fits the field")
         (if (negative? (width type)) (mod0 value modulus) (mod value modulus)))))))
