;;; What SRFI 13 offers to those who write string procedures of their own.

(library (schorl srfi 13 parsing)
  (export string-parse-start+end string-parse-final-start+end
          let-string-start+end check-substring-spec substring-spec-ok?
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl ranges)
          (only (schorl traversal) check-list)
          (schorl srfi arguments) (schorl srfi 13 spans))

  ;;; Optional ranges

  (define (substring-spec-ok? string start end)
    (and (string? string) (fixnum? start) (fixnum? end)
         (fx<=? 0 start end (string-length string))))

  ;; The caller is named by a procedure, and a condition wants a symbol.
  (define (name-of caller)
    (cond ((symbol? caller) caller)
          ((procedure? caller) ($procedure-name caller))
          (else #f)))

  (define (check-substring-spec caller string start end)
    (unless (substring-spec-ok? string start end)
      (let ((who (name-of caller)))
        (bad-range who start end (checked-string-length who string)))))

  (define (string-parse-start+end caller string arguments)
    (check-list 'string-parse-start+end arguments)
    (let* ((start (if (pair? arguments) (car arguments) 0))
           (later (if (pair? arguments) (cdr arguments) '()))
           (end (if (pair? later)
                    (car later)
                    (checked-string-length (name-of caller) string))))
      (check-substring-spec caller string start end)
      (values (if (pair? later) (cdr later) '()) start end)))

  (define (string-parse-final-start+end caller string arguments)
    (let-values (((rest start end) (string-parse-start+end caller string arguments)))
      (unless (null? rest)
        (fail (name-of caller) "too many arguments:" rest))
      (values start end)))

  (define-syntax let-string-start+end
    (syntax-rules ()
      ((_ (start end) caller string arguments body ...)
       (let-values (((start end)
                     (string-parse-final-start+end caller string arguments)))
         body ...))
      ((_ (start end rest) caller string arguments body ...)
       (let-values (((rest start end)
                     (string-parse-start+end caller string arguments)))
         body ...))))

  ;;; Knuth, Morris and Pratt, "Fast Pattern Matching in Strings"

  ;; How much of the pattern is matched after `char`, if `matched` were before.
  (define (advance pattern restarts char matched same? start)
    (let loop ((i matched))
      (cond ((fx<? i 0) 0)
            ((same? char (string-ref pattern (fx+ start i))) (fx+ i 1))
            (else (loop (vector-ref restarts i))))))

  ;; Element i is where to go on after a mismatch at i, or -1 for afresh.
  (define-on-span (make-kmp-restart-vector pattern) ((same? char=?))
    (pattern start end)
    (check-procedures 'make-kmp-restart-vector same?)
    (let ((restarts ($make-vector (fx- end start) -1)))
      (let loop ((i 1) (border 0))
        (when (fx<? i (vector-length restarts))
          (let ((char (string-ref pattern (fx+ start i))))
            (vector-set! restarts i
                         (if (same? char (string-ref pattern (fx+ start border)))
                             (vector-ref restarts border)
                             border))
            (loop (fx+ i 1) (advance pattern restarts char border same? start)))))
      restarts))

  (define (check-state who pattern restarts matched same? start)
    (let ((size (checked-vector-length who restarts)))
      (check-procedures who same?)
      (check-index who matched size)
      (check-room who start size (checked-string-length who pattern))))

  (define (kmp-step pattern restarts char matched same? start)
    (check-state 'kmp-step pattern restarts matched same? start)
    (check-index 'kmp-step matched (fx- (vector-length restarts) 1))
    (check 'kmp-step (char? char) "a character" char)
    (advance pattern restarts char matched same? start))

  (define-on-span (string-kmp-partial-search pattern restarts text matched)
    ((same? char=?) (pattern-start 0))
    (text start end)
    (check-state 'string-kmp-partial-search
                 pattern restarts matched same? pattern-start)
    (let loop ((i start) (matched matched))
      (cond ((fx=? matched (vector-length restarts)) (fx- i))
            ((fx=? i end) matched)
            (else (loop (fx+ i 1)
                        (advance pattern restarts (string-ref text i)
                                 matched same? pattern-start)))))))
