;;; Parser combinators over a string, which read JSON; and a matcher for regular expressions.

(import (rnrs) (bench harness))

;; A parser takes the text and a position, and gives a result or #f.
(define-record-type result (fields value position))

(define (succeed value) (lambda (text position) (make-result value position)))

(define (satisfies test?)
  (lambda (text position)
    (and (< position (string-length text))
         (test? (string-ref text position))
         (make-result (string-ref text position) (+ position 1)))))

(define (bind parser next)
  (lambda (text position)
    (let ((result (parser text position)))
      (and result ((next (result-value result)) text (result-position result))))))

(define-syntax sequence
  (syntax-rules (<-)
    ((_ last) last)
    ((_ (name <- parser) step ...) (bind parser (lambda (name) (sequence step ...))))
    ((_ parser step ...) (bind parser (lambda (ignored) (sequence step ...))))))

(define (choice . parsers)
  (lambda (text position) (exists (lambda (parser) (parser text position)) parsers)))

(define (many parser)
  (lambda (text position)
    (let loop ((position position) (items '()))
      (let ((result (parser text position)))
        (if result
            (loop (result-position result) (cons (result-value result) items))
            (make-result (reverse items) position))))))

(define (followed-by first more)
  (sequence (item <- first) (items <- (many more)) (succeed (cons item items))))

(define (char c) (satisfies (lambda (x) (char=? x c))))
(define spaces (many (satisfies char-whitespace?)))
(define (token parser) (sequence (value <- parser) spaces (succeed value)))
(define (punctuation c) (token (char c)))

(define (keyword word value)
  (token (fold-right (lambda (c rest) (sequence (char c) rest))
                     (succeed value)
                     (string->list word))))

(define (enclosed open item close)
  (sequence (punctuation open)
            (items <- (choice (followed-by item (sequence (punctuation #\,) item)) (succeed '())))
            (punctuation close)
            (succeed items)))

(define (json text position) (json-value text position))

(define json-number
  (let ((digit (satisfies char-numeric?)))
    (token (sequence (sign <- (choice (sequence (char #\-) (succeed -)) (succeed +)))
                     (digits <- (followed-by digit digit))
                     (succeed (sign (string->number (list->string digits))))))))

(define json-string
  (sequence (char #\")
            (chars <- (many (choice (satisfies (lambda (c) (not (memv c '(#\" #\\)))))
                                    (sequence (char #\\) (satisfies char?)))))
            (punctuation #\")
            (succeed (list->string chars))))

(define json-member
  (sequence (key <- json-string)
            (punctuation #\:)
            (value <- json)
            (succeed (cons (string->symbol key) value))))

(define json-value
  (choice json-number
          json-string
          (keyword "true" #t)
          (keyword "false" #f)
          (sequence (items <- (enclosed #\[ json #\])) (succeed (list->vector items)))
          (enclosed #\{ json-member #\})))

(define (make-document depth)
  (define random (make-random 71))
  (call-with-string-output-port
    (lambda (port)
      (let emit ((depth depth))
        (define (items open labels close)
          (put-string port open)
          (for-each (lambda (label) (put-string port label) (emit (- depth 1))) labels)
          (put-string port close))
        (case (if (zero? depth) (random 3) (+ 3 (random 2)))
          ((0) (display (- (random 20000) 5000) port))
          ((1) (write "say \"when\", please" port))
          ((2) (display (if (zero? (random 2)) "true" "false") port))
          ((3) (items "[" '("" ", " ", " ",\n  ") "]"))
          (else (items "{ " '("\"name\": " ", \"size\": " ", \"parts\": ") " }")))))))

(define (total value)
  (cond ((number? value) value)
        ((string? value) (string-length value))
        ((vector? value) (fold-left + 0 (vector->list (vector-map total value))))
        ((list? value) (fold-left + 0 (map (lambda (member) (total (cdr member))) value)))
        (else 0)))

;; Gives a procedure of the text and a position, which ends by calling `next`.
(define (matcher pattern next)
  (define (one test?)
    (lambda (text i)
      (and (< i (string-length text)) (test? (string-ref text i)) (next text (+ i 1)))))
  (cond ((char? pattern) (one (lambda (c) (char=? c pattern))))
        ((procedure? pattern) (one pattern))
        ((string? pattern) (fold-right matcher next (string->list pattern)))
        (else
         (case (car pattern)
           ((seq) (fold-right matcher next (cdr pattern)))
           ((or) (let ((ways (map (lambda (way) (matcher way next)) (cdr pattern))))
                   (lambda (text i) (exists (lambda (way) (way text i)) ways))))
           ((*) (letrec* ((again (lambda (text i) (or (once text i) (next text i))))
                          (once (matcher (cadr pattern) again)))
                  again))))))

(define (count-matches pattern text)
  (let ((match (matcher pattern (lambda (text i) i))))
    (do ((i 0 (+ i 1)) (count 0 (if (match text i) (+ count 1) count)))
        ((= i (string-length text)) count))))

(define (repeat times thunk) (do ((i 1 (+ i 1))) ((= i times) (thunk)) (thunk)))

(define document (make-document (conceal 7)))

(check "JSON" (repeat 80 (lambda () (total (result-value (json document 0))))) 8975949)
(check "regular expressions"
       (repeat 100 (lambda ()
                    (count-matches `(seq (* ,char-alphabetic?) "\": "
                                         (or "true" "false" (seq (* ,char-numeric?) #\,)))
                                   document)))
       5813)
