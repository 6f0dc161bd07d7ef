;;; The procedures of SRFI 13 that make, cut, map and fold strings.

(library (schorl srfi 13 building)
  (export string-null? string-tabulate reverse-list->string string-join
          substring/shared string-take string-take-right
          string-drop string-drop-right string-pad string-pad-right
          string-titlecase string-titlecase! string-upcase string-upcase!
          string-downcase string-downcase! string-reverse string-reverse!
          string-concatenate string-concatenate-reverse
          string-map string-map! string-fold string-fold-right
          string-unfold string-unfold-right string-for-each string-for-each-index
          xsubstring string-xcopy! string-replace
          (rename (string-concatenate string-concatenate/shared)
                  (string-concatenate-reverse string-concatenate-reverse/shared)))
  (import (schorl syntax)
          (rename (schorl primitives)
                  (string-upcase whole-upcase) (string-downcase whole-downcase)
                  (string-titlecase whole-titlecase))
          (schorl check) (schorl ranges) (schorl traversal) (schorl chars)
          (only (schorl lists) reverse for-each)
          (schorl srfi arguments) (schorl srfi 13 spans))

  (define-syntax checked-char
    (syntax-rules ()
      ((_ who value)
       (let ((char value))
         (check who (char? char) "a character" char)
         char))))

  ;; Stores `char`, an expression in `i`, at each index from `start` to `end`.
  (define-syntax fill-span!
    (syntax-rules ()
      ((_ string (i start end) char)
       (do ((i start (fx+ i 1)))
           ((fx>=? i end))
         (string-set! string i char)))))

  (define-syntax build-string
    (syntax-rules ()
      ((_ (i length) char)
       (let* ((size length) (result ($make-string size #\space)))
         (fill-span! result (i 0 size) char)
         result))))

  ;;; Constructors

  (define (string-null? string)
    (fxzero? (checked-string-length 'string-null? string)))

  (define (string-tabulate procedure size)
    (check-procedures 'string-tabulate procedure)
    (check-size 'string-tabulate size)
    (build-string (i size) (checked-char 'string-tabulate (procedure i))))

  (define (reversed-chars->string who chars)
    (let ((result ($make-string (list-length who chars) #\space)))
      (do ((i (fx- (string-length result) 1) (fx- i 1))
           (rest chars (cdr rest)))
          ((fx<? i 0) result)
        (string-set! result i (checked-char who (car rest))))))

  (define (reverse-list->string chars)
    (reversed-chars->string 'reverse-list->string chars))

  (define (concatenate who strings)
    (check-list who strings)
    (for-each (lambda (string) (checked-string-length who string)) strings)
    ($string-append strings))

  (define (string-concatenate strings)
    (concatenate 'string-concatenate strings))

  (define-optional (string-concatenate-reverse strings)
    ((final "") (end (checked-string-length 'string-concatenate-reverse final)))
    (check-list 'string-concatenate-reverse strings)
    (check-index 'string-concatenate-reverse end
                 (checked-string-length 'string-concatenate-reverse final))
    (concatenate 'string-concatenate-reverse
                 (reverse (cons ($substring final 0 end) strings))))

  (define-optional (string-join strings) ((delimiter " ") (grammar 'infix))
    (define (prefixed strings tail)
      (walk 'string-join next (rest strings) ()
        (cons* delimiter (car rest) (next))
        tail))
    (checked-string-length 'string-join delimiter)
    (concatenate
     'string-join
     (case grammar
       ((prefix) (prefixed strings '()))
       ((suffix) (cdr (prefixed strings (list delimiter))))
       ((infix strict-infix)
        (cond ((not (null? strings)) (cdr (prefixed strings '())))
              ((eq? grammar 'infix) '())
              (else (fail 'string-join "strict-infix needs at least one string"))))
       (else (wrong-type 'string-join "infix, strict-infix, prefix or suffix"
                         grammar)))))

  ;;; Parts

  (define-on-span (substring/shared string) () (string start end)
    (if (fx=? (fx- end start) (string-length string))
        string
        ($substring string start end)))

  (define-syntax define-cutters
    (syntax-rules ()
      ((_ (count size) (name start end) ...)
       (begin
         (define (name string count)
           (let ((size (checked-string-length 'name string)))
             (check-index 'name count size)
             ($substring string start end)))
         ...))))

  (define-cutters (count size)
    (string-take 0 count)
    (string-drop count size)
    (string-take-right (fx- size count) size)
    (string-drop-right 0 (fx- size count)))

  (define (pad who right? string size char start end)
    (check-size who size)
    (let ((result ($make-string size (checked-char who char)))
          (kept (if (fx<? size (fx- end start)) size (fx- end start))))
      (if right?
          ($string-copy! result 0 string start (fx+ start kept))
          ($string-copy! result (fx- size kept) string (fx- end kept) end))
      result))

  (define-on-span (string-pad string size) ((char #\space)) (string start end)
    (pad 'string-pad #f string size char start end))

  (define-on-span (string-pad-right string size) ((char #\space)) (string start end)
    (pad 'string-pad-right #t string size char start end))

  (define-on-span (string-replace target insert from to) () (insert start end)
    (check-range 'string-replace from to (checked-string-length 'string-replace target))
    ($string-append (list ($substring target 0 from)
                          ($substring insert start end)
                          ($substring target to (string-length target)))))

  ;;; Case

  (define-on-span (string-upcase string) () (string start end)
    (whole-upcase ($substring string start end)))

  (define-on-span (string-downcase string) () (string start end)
    (whole-downcase ($substring string start end)))

  (define-on-span (string-upcase! string) () (string start end)
    (fill-span! string (i start end) (char-upcase (string-ref string i))))

  (define-on-span (string-downcase! string) () (string start end)
    (fill-span! string (i start end) (char-downcase (string-ref string i))))

  ;; Unlike in R6RS, a word is simply a run of cased characters.
  (define-on-span (string-titlecase! string) () (string start end)
    (let loop ((i start) (in-word? #f))
      (when (fx<? i end)
        (let ((char (string-ref string i)))
          (string-set! string i
                       (if in-word? (char-downcase char) (char-titlecase char)))
          (loop (fx+ i 1)
                (or (char-lower-case? char)
                    (char-upper-case? char)
                    (char-title-case? char)))))))

  (define-on-span (string-titlecase string) () (string start end)
    (let ((copy ($substring string start end)))
      (string-titlecase! copy)
      copy))

  ;;; Reversing and rotating

  (define-on-span (string-reverse string) () (string start end)
    (build-string (i (fx- end start)) (string-ref string (fx- (fx- end i) 1))))

  (define-on-span (string-reverse! string) () (string start end)
    ($string-copy! string start (string-reverse string start end) 0 (fx- end start)))

  ;; The characters from `from` to `to` of a span that repeats in both directions.
  (define (replicate who string from to start end)
    (let ((period (fx- end start)))
      (check who (exact-integer? from) "an exact integer" from)
      (let ((to (or to (+ from period))))
        (check who (and (exact-integer? to) (<= from to))
               "an exact integer that is not before the start" to)
        (check-size who (- to from))
        (when (and (fxzero? period) (< from to))
          (fail who "an empty string cannot be repeated"))
        (let ((offset (if (fxzero? period) 0 (mod from period))))
          (build-string (i (- to from))
            (string-ref string (fx+ start (fxmod (fx+ offset i) period))))))))

  (define-on-span (xsubstring string from) ((to #f)) (string start end)
    (replicate 'xsubstring string from to start end))

  (define-on-span (string-xcopy! target at string from) ((to #f)) (string start end)
    (let ((part (replicate 'string-xcopy! string from to start end)))
      (check-room 'string-xcopy! at (string-length part)
                  (checked-string-length 'string-xcopy! target))
      ($string-copy! target at part 0 (string-length part))))

  ;;; Mapping and folding

  (define-on-span (string-map procedure string) () (string start end)
    (check-procedures 'string-map procedure)
    (build-string (i (fx- end start))
      (checked-char 'string-map (procedure (string-ref string (fx+ start i))))))

  (define-on-span (string-map! procedure string) () (string start end)
    (check-procedures 'string-map! procedure)
    (fill-span! string (i start end)
      (checked-char 'string-map! (procedure (string-ref string i)))))

  (define-on-span (string-fold combine seed string) () (string start end)
    (check-procedures 'string-fold combine)
    (do ((i start (fx+ i 1))
         (result seed (combine (string-ref string i) result)))
        ((fx>=? i end) result)))

  (define-on-span (string-fold-right combine seed string) () (string start end)
    (check-procedures 'string-fold-right combine)
    (do ((i (fx- end 1) (fx- i 1))
         (result seed (combine (string-ref string i) result)))
        ((fx<? i start) result)))

  (define-on-span (string-for-each procedure string) () (string start end)
    (check-procedures 'string-for-each procedure)
    (do ((i start (fx+ i 1)))
        ((fx>=? i end))
      (procedure (string-ref string i))))

  (define-on-span (string-for-each-index procedure string) () (string start end)
    (check-procedures 'string-for-each-index procedure)
    (do ((i start (fx+ i 1)))
        ((fx>=? i end))
      (procedure i)))

  (define-syntax define-unfolder
    (syntax-rules ()
      ((_ name (base middle final) parts)
       (define-optional (name stop? element successor seed)
         ((base "") (finish (lambda (seed) "")))
         (check-procedures 'name stop? element successor finish)
         (let loop ((seed seed) (chars '()))
           (if (stop? seed)
               (let ((middle (reversed-chars->string 'name chars))
                     (final (finish seed)))
                 (concatenate 'name parts))
               (let ((char (element seed)))
                 (loop (successor seed) (cons char chars)))))))))

  (define-unfolder string-unfold (base middle final)
    (list base middle final))

  (define-unfolder string-unfold-right (base middle final)
    (list final (string-reverse middle) base)))
