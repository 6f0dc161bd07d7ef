;;; The equality, order and hash function of the default comparator.

(library (schorl srfi 128 defaults)
  (export default=? default<? default-hash register-type! mix-hashes
          boolean-hash char-hash char-ci-hash number-hash identity-hash)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl records)
          (schorl lists) (schorl strings) (schorl chars) (schorl numbers)
          (schorl equal) (schorl hashtables)
          (only (schorl chez hashtables) make-weak-eq-hashtable) (schorl threading))

  ;;; Hash functions

  (define (mix-hashes so-far hash)
    (check 'comparator-hash (exact-integer? hash)
           "an exact integer from the hash function" hash)
    (fxand ($wrapping+ ($wrapping* so-far 1000003) (bitwise-and hash #xFFFFFFFFFF))
           #xFFFFFFFFFF))

  (define (boolean-hash value)
    (check 'boolean-hash (boolean? value) "a boolean" value)
    (if value 1 0))

  (define (char-hash char)
    (check 'char-hash (char? char) "a character" char)
    (char->integer char))

  (define (char-ci-hash char)
    (check 'char-ci-hash (char? char) "a character" char)
    (char->integer (char-foldcase char)))

  ;; Numbers that are `=` have one hash, whatever their exactness.
  (define (number-hash number)
    (cond ((fixnum? number) (fxand number #xFFFFFFFFFFFFFFF))
          ((not (number? number)) (wrong-type 'number-hash "a number" number))
          ((not (real? number))
           (if (zero? (imag-part number))
               (number-hash (real-part number))
               (mix-hashes (number-hash (real-part number))
                           (number-hash (imag-part number)))))
          ((and (flonum? number) (finite? number)) (number-hash (exact number)))
          (else (equal-hash number))))

  ;; Objects move, so each gets a number when it is first asked for.
  (define serial-numbers #f)
  (define last-serial-number 0)

  (define (identity-hash value)
    (cond ((or (number? value) (symbol? value) (char? value)) (equal-hash value))
          (else (exclusively (serial-number value)))))

  (define (serial-number value)
    (unless serial-numbers
      (set! serial-numbers (make-weak-eq-hashtable)))
    (or (hashtable-ref serial-numbers value #f)
        (begin
          (set! last-serial-number (fx+ last-serial-number 1))
          (hashtable-set! serial-numbers value last-serial-number)
          last-serial-number)))

  ;; Only the front of a structure is looked at, so that a cycle does no harm.
  (define (default-hash value)
    (let hash ((value value) (depth 3))
      (cond ((number? value) (number-hash value))
            ((string? value) (string-hash value))
            ((symbol? value) (symbol-hash value))
            ((char? value) (char-hash value))
            ((boolean? value) (boolean-hash value))
            ((pair? value)
             (let loop ((rest value) (room (fx* depth 8)) (result 2))
               (cond ((fxzero? room) result)
                     ((pair? rest)
                      (loop (cdr rest)
                            (fx- room 1)
                            (mix-hashes result (hash (car rest) (fx- depth 1)))))
                     (else (mix-hashes result (hash rest (fx- depth 1)))))))
            ((vector? value)
             (do ((i 0 (fx+ i 1))
                  (result (vector-length value)
                          (mix-hashes result (hash (vector-ref value i) (fx- depth 1)))))
                 ((or (fx=? i (vector-length value)) (fx=? i (fx* depth 8))) result)))
            ((registered-type value) => (lambda (type) ((type-hash type) value)))
            (else (equal-hash value)))))

  ;;; Types

  (define-record-type type
    (fields rank test same? less? hash))

  (define registered '())

  (define other-rank 9)

  ;; The default procedures must not be sent back to themselves, so each gives way to what it does
  ;; for a type that is not registered. A constant hash suits any equality.
  (define (register-type! test same? less? hash)
    (let ((same? (if (eq? same? default=?) equal? same?))
          (less? (if (eq? less? default<?) (lambda (a b) (fxnegative? (compare-others a b))) less?))
          (hash (if (eq? hash default-hash) (lambda (value) 0) hash)))
      (exclusively
       (set! registered
             (cons (make-type (fx+ other-rank (fx+ (length registered) 1))
                              test same? less? hash)
                   registered)))))

  (define (registered-type value)
    (find (lambda (type) ((type-test type) value)) registered))

  (define (rank value)
    (cond ((null? value) 1)
          ((pair? value) 2)
          ((boolean? value) 3)
          ((char? value) 4)
          ((string? value) 5)
          ((symbol? value) 6)
          ((number? value) 7)
          ((vector? value) 8)
          ((bytevector? value) 0)
          ((registered-type value) => type-rank)
          (else other-rank)))

  ;;; Order

  (define (default=? a b)
    (or (eq? a b) (fxzero? (compare a b #f))))

  (define (default<? a b)
    (if (and (fixnum? a) (fixnum? b))
        (fx<? a b)
        (fxnegative? (compare a b #t))))

  (define-syntax by
    (syntax-rules ()
      ((_ less? left right)
       (let ((a left) (b right))
         (cond ((less? a b) -1) ((less? b a) 1) (else 0))))))

  (define-syntax or-else
    (syntax-rules ()
      ((_ first second)
       (let ((order first))
         (if (fxzero? order) second order)))))

  (define-syntax by-elements
    (syntax-rules ()
      ((_ length (i a b) element-order)
       (or-else (fx- (length a) (length b))
                (let loop ((i 0))
                  (if (fx=? i (length a))
                      0
                      (or-else element-order (loop (fx+ i 1)))))))))

  ;; Negative, zero or positive. Unless `signed?`, only zero or not matters, so
  ;; a registered type need not be ordered.
  (define (compare a b signed?)
    (or-else
     (fx- (rank a) (rank b))
     (cond ((eq? a b) 0)
           ((pair? a)
            (or-else (compare (car a) (car b) signed?) (compare (cdr a) (cdr b) signed?)))
           ((boolean? a) (if a 1 -1))
           ((char? a) (by char<? a b))
           ((string? a) ($string-order a b))
           ((symbol? a)
            (or-else ($string-order (symbol->string a) (symbol->string b))
                     (by fx<? ($address a) ($address b))))
           ((number? a)
            (or-else (compare-reals (real-part a) (real-part b))
                     (compare-reals (imag-part a) (imag-part b))))
           ((vector? a)
            (by-elements vector-length (i a b)
              (compare (vector-ref a i) (vector-ref b i) signed?)))
           ((bytevector? a)
            (by-elements bytevector-length (i a b)
              (fx- (bytevector-u8-ref a i) (bytevector-u8-ref b i))))
           ((registered-type a)
            => (lambda (type)
                 (cond (((type-same? type) a b) 0)
                       ((and signed? ((type-less? type) a b)) -1)
                       (else 1))))
           ((equal? a b) 0)
           (signed? (compare-others a b))
           (else 1))))

  (define (compare-others a b)
    (or-else (by < (equal-hash a) (equal-hash b))
             (by < (identity-hash a) (identity-hash b))))

  ;; NaNs come last.
  (define (compare-reals a b)
    (or-else (by < a b) (fx- (if (nan? a) 1 0) (if (nan? b) 1 0)))))
