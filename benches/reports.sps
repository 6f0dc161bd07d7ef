;;; Text processing: comma-separated values, templates, word wrapping and spelling suggestions.

(import (rnrs) (bench harness))

(define random (make-random 21))
(define (pick choices) (vector-ref choices (random (vector-length choices))))

(define (make-word)
  (let more ((n (+ 1 (random 3))) (word ""))
    (if (zero? n)
        word
        (more (- n 1)
              (string-append word (pick '#("ka" "lo" "min" "ster" "u" "pra" "den" "ti")))))))

(define (repeat n make)
  (do ((n n (- n 1)) (items '() (cons (make) items))) ((zero? n) items)))

(define (join strings separator)
  (if (null? strings)
      ""
      (apply string-append
             (car strings)
             (map (lambda (string) (string-append separator string)) (cdr strings)))))

(define (trim string)
  (define (skip chars)
    (if (and (pair? chars) (char-whitespace? (car chars))) (skip (cdr chars)) chars))
  (list->string (reverse (skip (reverse (skip (string->list string)))))))

(define (capitalize word)
  (string-append (string (char-upcase (string-ref word 0)))
                 (substring word 1 (string-length word))))

(define (pad-left string width)
  (string-append (make-string (max 0 (- width (string-length string))) #\space) string))

(define (make-row)
  (let* ((name (make-word)) (amount (random 100000)) (note (join (repeat 3 make-word) ", ")))
    (string-append name ", " (number->string amount) " ,\"" note "\"")))

(define (split-row line)
  (let loop ((chars (string->list line)) (quoted? #f) (field '()) (fields '()))
    (define (with-field) (cons (trim (list->string (reverse field))) fields))
    (cond ((null? chars) (reverse (with-field)))
          ((char=? (car chars) #\") (loop (cdr chars) (not quoted?) field fields))
          ((and (char=? (car chars) #\,) (not quoted?)) (loop (cdr chars) #f '() (with-field)))
          (else (loop (cdr chars) quoted? (cons (car chars) field) fields)))))

(define (index-of char string start)
  (cond ((= start (string-length string)) #f)
        ((char=? (string-ref string start) char) start)
        (else (index-of char string (+ start 1)))))

(define (fill template bindings port)
  (let loop ((start 0))
    (let ((open (index-of #\{ template start)))
      (put-string port (substring template start (or open (string-length template))))
      (when open
        (let ((close (index-of #\} template open)))
          (display (cdr (assoc (substring template (+ open 1) close) bindings)) port)
          (loop (+ close 1)))))))

(define (invoice-size table)
  (define in (open-string-input-port table))
  (let-values (((out contents) (open-string-output-port)))
    (let loop ((total 0))
      (let ((line (get-line in)))
        (if (eof-object? line)
            (list total (string-length (contents)))
            (let* ((fields (split-row line)) (amount (string->number (cadr fields))))
              (fill "Dear {name}, you owe {amount} for {note}. Total: {total}\n"
                    `(("name" . ,(capitalize (car fields)))
                      ("amount" . ,(pad-left (cadr fields) 8))
                      ("note" . ,(string-upcase (caddr fields)))
                      ("total" . ,(+ total amount)))
                    out)
              (loop (+ total amount))))))))

(define (wrap words width)
  (let loop ((words (cdr words)) (line (car words)) (lines '()))
    (cond ((null? words) (reverse (cons line lines)))
          ((< (+ (string-length line) (string-length (car words))) width)
           (loop (cdr words) (string-append line " " (car words)) lines))
          (else (loop (cdr words) (car words) (cons line lines))))))

(define (edit-distance a b)
  (let ((row (make-vector (+ (string-length b) 1))))
    (do ((j 0 (+ j 1))) ((> j (string-length b))) (vector-set! row j j))
    (do ((i 0 (+ i 1))) ((= i (string-length a)) (vector-ref row (string-length b)))
      (let loop ((j 0) (diagonal i))
        (when (zero? j) (vector-set! row 0 (+ i 1)))
        (when (< j (string-length b))
          (let ((above (vector-ref row (+ j 1)))
                (cost (if (char-ci=? (string-ref a i) (string-ref b j)) 0 1)))
            (vector-set! row (+ j 1) (min (+ above 1) (+ (vector-ref row j) 1) (+ diagonal cost)))
            (loop (+ j 1) above)))))))

(define (count-suggestions dictionary words)
  (fold-left (lambda (count word)
               (+ count (length (filter (lambda (entry) (<= (edit-distance word entry) 2))
                                        dictionary))))
             0
             words))

(check "invoices"
       (invoice-size (join (repeat (conceal 60000) make-row) "\n"))
       '(2997932970 4298500))
(check "wrapping"
       (let ((words (repeat 5000 make-word)))
         (do ((width 20 (+ width 1)) (lines 0 (+ lines (length (wrap words width)))))
             ((= width (conceal 200)) lines)))
       72152)
(check "suggestions"
       (let ((dictionary (repeat 1000 make-word)))
         (count-suggestions dictionary (repeat (conceal 400) make-word)))
       36519)
