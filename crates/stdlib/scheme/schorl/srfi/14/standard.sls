;;; The standard character sets of SRFI 14, over all of Unicode.

(library (schorl srfi 14 standard)
  (export char-set:lower-case char-set:upper-case char-set:title-case
          char-set:letter char-set:digit char-set:letter+digit char-set:graphic
          char-set:printing char-set:whitespace char-set:iso-control
          char-set:punctuation char-set:symbol char-set:hex-digit
          char-set:blank char-set:ascii char-set:empty char-set:full)
  (import (schorl syntax) (schorl primitives) (schorl chars)
          (schorl srfi 14 ranges))

  (define-syntax in-categories
    (syntax-rules ()
      ((_ category ...)
       (lambda (char)
         (case (char-general-category char)
           ((category ...) #t)
           (else #f))))))

  (define (either left? right?)
    (lambda (char) (or (left? char) (right? char))))

  (define (graphic? char)
    (cond ((char<? char #\x80) (char<=? #\! char #\~))
          ;; The SRFI lists those of Latin-1, and leaves out fractions and superscripts.
          ((and (char<? char #\x100) ((in-categories No) char)) #f)
          (else (not ((in-categories Zs Zl Zp Cc Cf Cs Co Cn) char)))))

  (define char-set:lower-case (predicate->char-set char-lower-case?))
  (define char-set:upper-case (predicate->char-set char-upper-case?))
  (define char-set:title-case (predicate->char-set char-title-case?))
  (define char-set:letter (predicate->char-set char-alphabetic?))
  (define char-set:digit (predicate->char-set r7rs:char-numeric?))
  (define char-set:whitespace (predicate->char-set char-whitespace?))
  (define char-set:graphic (predicate->char-set graphic?))
  (define char-set:symbol (predicate->char-set (in-categories Sm Sc Sk So)))

  (define char-set:letter+digit
    (predicate->char-set (either char-alphabetic? r7rs:char-numeric?)))

  (define char-set:printing
    (predicate->char-set (either graphic? char-whitespace?)))

  (define char-set:punctuation
    (predicate->char-set (in-categories Pc Pd Ps Pe Pi Pf Po)))

  (define char-set:blank
    (predicate->char-set
     (either (lambda (char) (char=? char #\tab)) (in-categories Zs))))

  (define char-set:hex-digit
    (constant-char-set '#(#x30 #x3A #x41 #x47 #x61 #x67)))

  (define char-set:iso-control (constant-char-set '#(0 #x20 #x7F #xA0)))
  (define char-set:ascii (constant-char-set '#(0 #x80)))
  (define char-set:empty (constant-char-set '#()))
  (define char-set:full (constant-char-set (span->boundaries 0 #x110000))))
