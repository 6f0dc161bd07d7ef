;;; The text of numbers for the directives of `format`.

(library (schorl chez format-numbers)
  (export pad-left grouped-text english-text roman-text
          fixed-text exponential-text general-text monetary-text)
  (import (rnrs) (only (schorl primitives) $number->string))

  (define (pad-left text width char)
    (if (and width (< (string-length text) width))
        (string-append (make-string (- width (string-length text)) char) text)
        text))

  (define (sign-text negative? plus?) (cond (negative? "-") (plus? "+") (else "")))

  ;;; Integers

  ;; `comma` is #f, or what goes between groups of `interval` digits.
  (define (grouped-text n radix plus? comma interval)
    (let ((digits ($number->string (abs n) radix #f)))
      (let loop ((end (string-length digits)) (groups '()))
        (if (and comma (> end interval))
            (loop (- end interval)
                  (cons* (string comma) (substring digits (- end interval) end) groups))
            (apply string-append
                   (sign-text (negative? n) plus?) (substring digits 0 end) groups)))))

  (define units
    '#("zero" "one" "two" "three" "four" "five" "six" "seven" "eight" "nine" "ten" "eleven"
       "twelve" "thirteen" "fourteen" "fifteen" "sixteen" "seventeen" "eighteen" "nineteen"))

  (define ordinal-units
    '#("zeroth" "first" "second" "third" "fourth" "fifth" "sixth" "seventh" "eighth" "ninth"
       "tenth" "eleventh" "twelfth"))

  ;; Without their endings, which are -y and -ieth.
  (define tens '#(#f #f "twent" "thirt" "fort" "fift" "sixt" "sevent" "eight" "ninet"))

  (define (english-text n ordinal?)
    (define (scaled scale name)
      (let-values (((count rest) (div-and-mod n scale)))
        (string-append (english-text count #f) " " name
                       (cond ((positive? rest) (string-append " " (english-text rest ordinal?)))
                             (ordinal? "th")
                             (else "")))))
    (cond ((>= (abs n) 1000000000)
           (string-append (grouped-text n 10 #f #\, 3) (if ordinal? (ordinal-suffix (abs n)) "")))
          ((negative? n) (string-append "minus " (english-text (- n) ordinal?)))
          ((>= n 1000000) (scaled 1000000 "million"))
          ((or (>= n 2000) (<= 1000 n 1099)) (scaled 1000 "thousand"))
          ((>= n 100) (scaled 100 "hundred"))
          ((>= n 20)
           (string-append (vector-ref tens (div n 10))
                          (cond ((positive? (mod n 10))
                                 (string-append "y-" (english-text (mod n 10) ordinal?)))
                                (ordinal? "ieth")
                                (else "y"))))
          ((not ordinal?) (vector-ref units n))
          ((< n (vector-length ordinal-units)) (vector-ref ordinal-units n))
          (else (string-append (vector-ref units n) "th"))))

  (define (ordinal-suffix n)
    (case (if (<= 11 (mod n 100) 13) 0 (mod n 10))
      ((1) "st") ((2) "nd") ((3) "rd") (else "th")))

  (define numerals
    '((1000 . "M") (900 . "CM") (500 . "D") (400 . "CD") (100 . "C") (90 . "XC") (50 . "L")
      (40 . "XL") (10 . "X") (9 . "IX") (5 . "V") (4 . "IV") (1 . "I")))

  ;; The old style never subtracts.
  (define (roman-text n old?)
    (if (< 0 n (if old? 5000 4000))
        (let loop ((n n) (rows numerals))
          (cond ((zero? n) "")
                ((or (< n (caar rows)) (and old? (= (string-length (cdar rows)) 2)))
                 (loop n (cdr rows)))
                (else (string-append (cdar rows) (loop (- n (caar rows)) rows)))))
        (number->string n)))

  ;;; Flonums

  (define (minus? x) (or (fl<? x 0.0) (eqv? x -0.0)))

  ;; The exact value of the shortest numeral for the size of `x`.
  (define (shortest x)
    (let* ((chars (string->list (number->string (flabs x))))
           (numeral (reverse (cond ((memq #\| (reverse chars)) => cdr) (else (reverse chars))))))
      (string->number (list->string (cons* #\# #\e numeral)))))

  ;; How many decimals the exact `q` has.
  (define (decimals q)
    (do ((q q (* q 10)) (count 0 (+ count 1))) ((integer? q) count)))

  ;; The n for which 10^(n-1) <= q < 10^n, or 0 for zero.
  (define (order q)
    (cond ((zero? q) 0)
          ((>= q 1) (string-length (number->string (floor q))))
          (else (do ((q (* q 10) (* q 10)) (n 0 (- n 1))) ((>= q 1) n)))))

  ;; The size of `x` times 10^`power`, to the nearest integer. Digits past those that identify
  ;; the flonum are zeros.
  (define (scaled-digits x power)
    (let* ((scale (expt 10 power))
           (short (* (shortest x) scale)))
      (if (integer? short) short (floor (+ (* (exact (flabs x)) scale) 1/2)))))

  ;; The digits of `n`, with a point before the last `places` and no zero before the point.
  (define (point-text n places)
    (let* ((digits (pad-left (if (zero? n) "" (number->string n)) places #\0))
           (point (- (string-length digits) places)))
      (string-append (substring digits 0 point) "."
                     (substring digits point (string-length digits)))))

  ;; Puts a zero before the point if there is room, and then pads or overflows.
  (define (field sign body width overflow pad)
    (let* ((length (+ (string-length sign) (string-length body)))
           (zero? (and (char=? (string-ref body 0) #\.)
                       (or (not width) (< length width) (string=? body "."))))
           (text (string-append sign (if zero? "0" "") body)))
      (if (and width overflow (> (string-length text) width))
          (make-string width overflow)
          (pad-left text width pad))))

  (define (fixed-text x plus? width places scale overflow pad)
    (if (flfinite? x)
        (let* ((sign (sign-text (minus? x) plus?))
               (value (* (shortest x) (expt 10 scale)))
               (places (or places (free-places x value scale sign width))))
          (field sign (point-text (scaled-digits x (+ scale places)) places) width overflow pad))
        (field "" (number->string x) width overflow pad)))

  ;; As many decimals as `x` has and there is room for, less the zeros that rounding leaves.
  (define (free-places x value scale sign width)
    (let ((wanted (max (decimals value) 1))
          (room (and width (- width (string-length sign) (max (order value) 0) 1))))
      (let trim ((places (if room (min wanted (max room (if (< 0 value 1) 1 0))) wanted)))
        (if (and (> places 1) (zero? (mod (scaled-digits x (+ scale places)) 10)))
            (trim (- places 1))
            places))))

  (define (exponential-text x plus? width digits exponent-width scale overflow pad marker)
    (define sign (sign-text (minus? x) plus?))
    (define (exponent-text exponent)
      (string-append (string marker) (sign-text (negative? exponent) #t)
                     (pad-left (number->string (abs exponent)) exponent-width #\0)))
    (define (places-for exponent)
      (let ((least (max (- 1 scale) 0)))
        (if digits
            (max (if (positive? scale) (+ (- digits scale) 1) digits) least)
            (let ((wanted (max (decimals (* (shortest x) (expt 10 (- exponent)))) 1)))
              (if width
                  (max (min wanted (- width (string-length sign) (max scale 0) 1
                                      (string-length (exponent-text exponent))))
                       least)
                  wanted)))))
    (if (flfinite? x)
        (let* ((exponent (if (flzero? x) 0 (- (order (shortest x)) scale)))
               (places (places-for exponent))
               (n (scaled-digits x (- places exponent)))
               (carried? (>= n (expt 10 (+ scale places))))
               (suffix (exponent-text (if carried? (+ exponent 1) exponent))))
          (if (and width overflow exponent-width (> (- (string-length suffix) 2) exponent-width))
              (make-string width overflow)
              (field sign (string-append (point-text (if carried? (div n 10) n) places) suffix)
                     width overflow pad)))
        (field "" (number->string x) width overflow pad)))

  (define (general-text x plus? width digits exponent-width scale overflow pad marker)
    (let* ((value (if (flfinite? x) (shortest x) 0))
           (n (order value))
           (significant (if (zero? value) 0 (+ n (decimals-or-zeros value))))
           (places (- (or digits (max significant (min n 7))) (if (and digits (zero? value)) 1 n)))
           (blanks (if width (+ (or exponent-width 2) 2) 0)))
      (if (and (>= n 0) (>= places 0))
          (string-append (fixed-text x plus? (and width (max (- width blanks) 0))
                                     places 0 overflow pad)
                         (make-string blanks #\space))
          (exponential-text x plus? width digits exponent-width scale overflow pad marker))))

  ;; The decimals of `q`, or minus the zeros at the end of an integer.
  (define (decimals-or-zeros q)
    (if (integer? (/ q 10)) (- (decimals-or-zeros (/ q 10)) 1) (decimals q)))

  (define (monetary-text x plus? sign-first? places whole-digits width pad)
    (if (flfinite? x)
        (let ((sign (sign-text (minus? x) plus?))
              (body (pad-left (point-text (scaled-digits x places) places)
                              (+ whole-digits 1 places) #\0)))
          (if sign-first?
              (string-append sign (pad-left body (- width (string-length sign)) pad))
              (pad-left (string-append sign body) width pad)))
        (pad-left (number->string x) width pad))))
