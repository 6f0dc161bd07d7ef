;;; The procedures of SRFI 13 that pick characters by a criterion: a character,
;;; a character set or a predicate.

(library (schorl srfi 13 searching)
  (export string-every string-any string-index string-index-right
          string-skip string-skip-right string-count
          string-trim string-trim-right string-trim-both
          string-filter string-delete string-tokenize)
  (import (schorl syntax) (schorl primitives) (schorl check)
          (only (schorl chars) char-whitespace?)
          (only (schorl srfi 14 ranges) char-set? has-char?)
          (only (schorl srfi 14 standard) char-set:graphic)
          (schorl srfi 13 spans))

  (define (check-criterion who criterion)
    (check who (or (char? criterion) (procedure? criterion) (char-set? criterion))
           "a character, a character set or a predicate" criterion))

  (define-syntax meets?
    (syntax-rules ()
      ((_ criterion string i)
       (let ((char (string-ref string i)))
         (cond ((char? criterion) (eq? criterion char))
               ((procedure? criterion) (criterion char))
               (else (has-char? criterion char)))))))

  (define-syntax define-picker
    (syntax-rules ()
      ((_ (name argument ...) optionals (criterion . span) body ...)
       (define-on-span (name argument ...) optionals span
         (check-criterion 'name criterion)
         body ...))))

  (define-syntax define-quantifier
    (syntax-rules ()
      ((_ name connective)
       (define-picker (name criterion string) () (criterion string start end)
         (let loop ((i start))
           (cond ((fx=? i end) (connective))
                 ((fx=? (fx+ i 1) end) (meets? criterion string i))
                 (else (connective (meets? criterion string i)
                                   (loop (fx+ i 1))))))))))

  (define-quantifier string-every and)
  (define-quantifier string-any or)

  ;;; Finding

  ;; The first index at which meeting the criterion is as `wanted`, or `end`.
  (define (scan-forward wanted criterion string start end)
    (let loop ((i start))
      (if (and (fx<? i end) (if (meets? criterion string i) (not wanted) wanted))
          (loop (fx+ i 1))
          i)))

  ;; The index after the last such one, or `start`.
  (define (scan-backward wanted criterion string start end)
    (let loop ((i end))
      (if (and (fx>? i start)
               (if (meets? criterion string (fx- i 1)) (not wanted) wanted))
          (loop (fx- i 1))
          i)))

  (define-syntax define-finders
    (syntax-rules ()
      ((_ name name-right wanted)
       (begin
         (define-picker (name string criterion) () (criterion string start end)
           (let ((i (scan-forward wanted criterion string start end)))
             (and (fx<? i end) i)))
         (define-picker (name-right string criterion) () (criterion string start end)
           (let ((i (scan-backward wanted criterion string start end)))
             (and (fx>? i start) (fx- i 1))))))))

  (define-finders string-index string-index-right #t)
  (define-finders string-skip string-skip-right #f)

  (define-picker (string-count string criterion) () (criterion string start end)
    (do ((i start (fx+ i 1))
         (count 0 (if (meets? criterion string i) (fx+ count 1) count)))
        ((fx=? i end) count)))

  ;;; Trimming

  (define-syntax define-trimmer
    (syntax-rules ()
      ((_ name left? right?)
       (define-picker (name string) ((criterion char-whitespace?))
         (criterion string start end)
         (let* ((start (if left? (scan-forward #f criterion string start end) start))
                (end (if right? (scan-backward #f criterion string start end) end)))
           ($substring string start end))))))

  (define-trimmer string-trim #t #f)
  (define-trimmer string-trim-right #f #t)
  (define-trimmer string-trim-both #t #t)

  ;;; Filtering

  (define (sift who wanted criterion string start end)
    (check-criterion who criterion)
    (let ((kept ($make-string (fx- end start) #\space)))
      (let loop ((i start) (count 0))
        (cond ((fx=? i end) ($substring kept 0 count))
              ((if (meets? criterion string i) wanted (not wanted))
               (string-set! kept count (string-ref string i))
               (loop (fx+ i 1) (fx+ count 1)))
              (else (loop (fx+ i 1) count))))))

  ;; The SRFI first had the string before the criterion, and programs have both.
  (define-syntax define-sifter
    (syntax-rules ()
      ((_ name wanted)
       (define-on-span (name a b) () ((if (string? a) a b) start end)
         (if (string? a)
             (sift 'name wanted b a start end)
             (sift 'name wanted a b start end))))))

  (define-sifter string-filter #t)
  (define-sifter string-delete #f)

  (define-picker (string-tokenize string) ((criterion char-set:graphic))
    (criterion string start end)
    (let loop ((end end) (tokens '()))
      (let* ((end (scan-backward #t criterion string start end))
             (from (scan-backward #f criterion string start end)))
        (if (fx=? from end)
            tokens
            (loop from (cons ($substring string from end) tokens)))))))
