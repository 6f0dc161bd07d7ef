;;; The procedures of SRFI 13 that compare two strings, or hash one.

(library (schorl srfi 13 comparing)
  (export string-compare string-compare-ci
          string= string<> string< string> string<= string>=
          string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          (rename (span-hash string-hash)) string-hash-ci
          string-prefix-length string-suffix-length
          string-prefix-length-ci string-suffix-length-ci
          string-prefix? string-suffix? string-prefix-ci? string-suffix-ci?
          string-contains string-contains-ci)
  (import (schorl syntax) (schorl primitives) (schorl check)
          (only (schorl chars) char-foldcase) (only (schorl strings) string-map)
          (schorl srfi arguments) (schorl srfi 13 spans) (schorl srfi 13 parsing))

  ;; The procedures below take `fold?`, which says whether case is ignored.
  (define (same? fold? a b)
    (or (eq? a b) (and fold? (eq? (char-foldcase a) (char-foldcase b)))))

  (define (shorter a-start a-end b-start b-end)
    (let ((a (fx- a-end a-start)) (b (fx- b-end b-start)))
      (if (fx<? a b) a b)))

  (define (prefix-length fold? a a-start a-end b b-start b-end)
    (let ((limit (shorter a-start a-end b-start b-end)))
      (do ((n 0 (fx+ n 1)))
          ((not (and (fx<? n limit)
                     (same? fold?
                            (string-ref a (fx+ a-start n))
                            (string-ref b (fx+ b-start n)))))
           n))))

  (define (suffix-length fold? a a-start a-end b b-start b-end)
    (let ((limit (shorter a-start a-end b-start b-end)))
      (do ((n 1 (fx+ n 1)))
          ((not (and (fx<=? n limit)
                     (same? fold?
                            (string-ref a (fx- a-end n))
                            (string-ref b (fx- b-end n)))))
           (fx- n 1)))))

  (define (prefix? fold? a a-start a-end b b-start b-end)
    (fx=? (prefix-length fold? a a-start a-end b b-start b-end)
          (fx- a-end a-start)))

  (define (suffix? fold? a a-start a-end b b-start b-end)
    (fx=? (suffix-length fold? a a-start a-end b b-start b-end)
          (fx- a-end a-start)))

  ;; Returns a number with the sign of the order, and where `a` first differs.
  (define (order fold? a a-start a-end b b-start b-end)
    (define (code string i end)
      (cond ((fx=? i end) -1)
            (fold? (char->integer (char-foldcase (string-ref string i))))
            (else (char->integer (string-ref string i)))))
    (let ((common (prefix-length fold? a a-start a-end b b-start b-end)))
      (values (fx- (code a (fx+ a-start common) a-end)
                   (code b (fx+ b-start common) b-end))
              (fx+ a-start common))))

  ;; Trying every position is quickest, unless the pattern is long and keeps
  ;; almost matching. Then a search that never backs up takes over.
  (define (find-pattern fold? text start end pattern pattern-start pattern-end)
    (let* ((size (fx- pattern-end pattern-start))
           (last (fx- end size)))
      (define (search-steadily from)
        (let* ((same? (lambda (a b) (same? fold? a b)))
               (restarts (make-kmp-restart-vector pattern same?
                                                  pattern-start pattern-end))
               (result (string-kmp-partial-search pattern restarts text 0 same?
                                                  pattern-start from end)))
          (and (fx<? result 0) (fx- (fx- result) size))))
      (if (fxzero? size)
          start
          (let ((initial (string-ref pattern pattern-start)))
            (let loop ((i start) (wasted 0))
              (cond ((fx>? i last) #f)
                    ((not (same? fold? (string-ref text i) initial))
                     (loop (fx+ i 1) wasted))
                    ((fx>? wasted (fx* 4 (fx+ size (fx- i start))))
                     (search-steadily i))
                    (else
                     (let ((common (prefix-length fold? text i end pattern
                                                  pattern-start pattern-end)))
                       (if (fx=? common size)
                           i
                           (loop (fx+ i 1) (fx+ wasted common)))))))))))

  ;; In `result`, `(with procedure)` calls one of the above on both strings.
  (define-syntax define-both-cases
    (syntax-rules ()
      ((_ (name name-ci argument ...) (who with) result)
       (begin
         (define-one-case (name argument ...) #f (who with) result)
         (define-one-case (name-ci argument ...) #t (who with) result)))))

  (define-syntax define-one-case
    (syntax-rules ()
      ((_ (name argument ...) fold? (who with) result)
       (define-on-spans (name a b argument ...) (a a-start a-end) (b b-start b-end)
         (let ((who 'name)
               (with (lambda (procedure)
                       (procedure fold? a a-start a-end b b-start b-end))))
           result)))))

  (define-syntax define-measures
    (syntax-rules ()
      ((_ (name name-ci procedure) ...)
       (begin (define-both-cases (name name-ci) (who with) (with procedure)) ...))))

  (define-measures
    (string-prefix-length string-prefix-length-ci prefix-length)
    (string-suffix-length string-suffix-length-ci suffix-length)
    (string-prefix? string-prefix-ci? prefix?)
    (string-suffix? string-suffix-ci? suffix?)
    (string-contains string-contains-ci find-pattern))

  (define-both-cases (string-compare string-compare-ci less equal greater) (who with)
    (let-values (((sign index) (with order)))
      (check-procedures who less equal greater)
      ((cond ((fx<? sign 0) less) ((fx>? sign 0) greater) (else equal)) index)))

  (define-syntax define-relations
    (syntax-rules ()
      ((_ (name name-ci related?) ...)
       (begin
         (define-both-cases (name name-ci) (who with)
           (let-values (((sign index) (with order)))
             (related? sign 0)))
         ...))))

  (define-relations
    (string= string-ci= fx=?)
    (string<> string-ci<> (lambda (a b) (not (fx=? a b))))
    (string< string-ci< fx<?)
    (string> string-ci> fx>?)
    (string<= string-ci<= fx<=?)
    (string>= string-ci>= fx>=?))

  ;;; Hashing

  (define (bounded-hash who string bound)
    (check who (and (exact-integer? bound) (>= bound 0))
           "a non-negative exact integer" bound)
    (if (zero? bound)
        (string-hash string)
        (mod (string-hash string) bound)))

  (define span-hash
    (let ()
      (define-on-span (string-hash string) ((bound 0)) (string start end)
        (bounded-hash 'string-hash ($substring string start end) bound))
      string-hash))

  (define-on-span (string-hash-ci string) ((bound 0)) (string start end)
    (bounded-hash 'string-hash-ci
                  (string-map char-foldcase ($substring string start end))
                  bound)))
