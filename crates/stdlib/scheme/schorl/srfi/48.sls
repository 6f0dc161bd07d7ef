;;; SRFI 48: intermediate format strings.

(library (schorl srfi 48)
  (export format)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl traversal)
          (schorl lists) (schorl strings) (schorl chars) (schorl numbers)
          (only (schorl transcendental) expt) (schorl ports) (schorl standard-ports)
          (schorl memory-ports) (schorl textual-io) (schorl write)
          (only (schorl chez pretty) pretty-print))

  (define (format first . others)
    (cond ((string? first) (render first others))
          ((null? others) (wrong-type 'format "a format string" first))
          ((not first) (render (car others) (cdr others)))
          ((eq? first #t)
           (put-string (current-output-port) (render (car others) (cdr others))))
          ((and (output-port? first) (textual-port? first))
           (put-string first (render (car others) (cdr others))))
          (else (wrong-type 'format "a textual output port or a boolean" first))))

  (define (render template arguments)
    (concatenate-strings (reverse (interpret template arguments '()))))

  ;; Adds to `pieces`, the strings of the output so far, newest first.
  (define (interpret template arguments pieces)
    (check 'format (string? template) "a format string" template)
    (let loop ((start 0) (i 0) (arguments arguments) (pieces pieces))
      (define (with-text)
        (cons (substring template start i) pieces))
      (cond ((fx=? i (string-length template))
             (unless (null? arguments)
               (fail 'format "too many arguments for" template))
             (with-text))
            ((char=? (string-ref template i) #\~)
             (let-values (((next arguments pieces)
                           (directive template (fx+ i 1) arguments (with-text))))
               (loop next next arguments pieces)))
            (else (loop start (fx+ i 1) arguments pieces)))))

  ;; Returns the index after the directive at `i`, the arguments left, and the pieces.
  (define (directive template i arguments pieces)
    (define (char-at i)
      (if (fx<? i (string-length template))
          (char-downcase (string-ref template i))
          (fail 'format "the format string ends inside a directive:" template)))
    (define (number-at start)
      (let scan ((i start))
        (if (char<=? #\0 (char-at i) #\9)
            (scan (fx+ i 1))
            (values (string->number (substring template start i)) i))))
    (define (first arguments)
      (if (pair? arguments)
          (car arguments)
          (fail 'format "too few arguments for" template)))
    (define (constant text)
      (values (fx+ i 1) arguments (cons text pieces)))
    (define (converted i convert)
      (let ((text (convert (first arguments))))
        (values (fx+ i 1) (cdr arguments) (cons text pieces))))
    (case (char-at i)
      ((#\a) (converted i (printed-by display)))
      ((#\s) (converted i (printed-by write)))
      ((#\w) (converted i (printed-by write-shared)))
      ((#\y) (converted i (printed-by pretty-print)))
      ((#\d) (converted i (in-radix 10)))
      ((#\x) (converted i (in-radix 16)))
      ((#\o) (converted i (in-radix 8)))
      ((#\b) (converted i (in-radix 2)))
      ((#\c) (converted i character))
      ((#\~) (constant "~"))
      ((#\t) (constant "\t"))
      ((#\_) (constant " "))
      ((#\%) (constant "\n"))
      ((#\&) (constant (if (after-newline? pieces) "" "\n")))
      ((#\h) (constant help))
      ((#\? #\k)
       (let* ((inner (first arguments))
              (inner-arguments (first (cdr arguments))))
         (check-list 'format inner-arguments)
         (values (fx+ i 1) (cddr arguments) (interpret inner inner-arguments pieces))))
      (else
       (let*-values (((width i) (number-at i))
                     ((digits i) (if (char=? (char-at i) #\,)
                                     (number-at (fx+ i 1))
                                     (values #f i))))
         (unless (char=? (char-at i) #\f)
           (fail 'format "unknown directive:" (string-ref template i) template))
         (converted i (lambda (value)
                        (pad (fixed value digits) (or width 0) #\space)))))))

  (define (after-newline? pieces)
    (let ((last (find (lambda (piece) (fx>? (string-length piece) 0)) pieces)))
      (and last (char=? (string-ref last (fx- (string-length last) 1)) #\newline))))

  (define (printed-by print)
    (lambda (value)
      (call-with-string-output-port (lambda (port) (print value port)))))

  (define (in-radix radix)
    (lambda (value)
      (check 'format (number? value) "a number" value)
      (r7rs:number->string value radix)))

  (define (character value)
    (check 'format (char? value) "a character" value)
    (string value))

  ;;; Fixed format

  (define (pad text width fill)
    (string-append (make-string (max 0 (- width (string-length text))) fill) text))

  (define (fixed value digits)
    (cond ((string? value) value)
          ((not (number? value)) (wrong-type 'format "a number or a string" value))
          ((not digits) (number->string value))
          ((real? value) (fixed-real (inexact value) digits))
          (else
           (let ((imaginary (fixed (imag-part value) digits)))
             (string-append (fixed (real-part value) digits)
                            (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+")
                            imaginary
                            "i")))))

  ;; A very large or very small number keeps its exponent.
  (define (fixed-real real digits)
    (let ((size (flabs real)))
      (cond ((not (finite? real)) (number->string real))
            ((or (fl<? real 0.0) (eqv? real -0.0))
             (string-append "-" (fixed-real size digits)))
            ((or (fl>=? size 1e21) (fl<? 0.0 size 1e-10))
             (scientific (exact size) 0 digits))
            (else (decimal (exact size) digits)))))

  (define (scientific size exponent digits)
    (cond ((< size 1) (scientific (* size 10) (- exponent 1) digits))
          ((>= (scaled size digits) (expt 10 (+ digits 1)))
           (scientific (max 1 (/ size 10)) (+ exponent 1) digits))
          (else (string-append (decimal size digits) "e" (number->string exponent)))))

  (define (scaled size digits)
    (round (* size (expt 10 digits))))

  (define (decimal size digits)
    (let* ((text (pad (number->string (scaled size digits)) (+ digits 1) #\0))
           (point (- (string-length text) digits)))
      (string-append (substring text 0 point) "." (string-copy text point))))

  (define help
    "(format [destination] template argument ...)
The destination is #t, #f or a textual port. Text is Unicode. The directives are:
~a     an object, as display shows it
~s     an object, as write shows it
~w     an object, with labels for shared parts
~y     an object, pretty-printed
~d     a number in decimal
~x     a number in hexadecimal
~o     a number in octal
~b     a number in binary
~w,dF  a number or string in at least w columns, with d digits after the point
~c     a character
~?     another template, and a list of its arguments
~k     the same as ~?
~~     a tilde
~t     a tab
~_     a space
~%     a newline
~&     a newline, unless this call has just written one
~h     this text
"))
