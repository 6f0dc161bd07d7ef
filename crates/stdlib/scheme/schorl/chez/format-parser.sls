;;; Parses the control string of `format` into a list of strings and directives.

(library (schorl chez format-parser)
  (export parse-control directive-char directive-colon? directive-at? directive-parameters
          directive-clauses directive-separators directive-closer parameter-suits?)
  (import (rnrs) (schorl check))

  ;; A parameter is a pair of its description and its value, which may be `argument` for V or
  ;; `remaining` for #. A directive that encloses others has their lists as `clauses`, the ~;
  ;; between those as `separators`, and the directive that ends it as `closer`.
  (define-record-type directive
    (sealed #t)
    (fields char colon? at? parameters (mutable clauses) (mutable separators) (mutable closer)))

  ;; The modifiers that a directive takes, and then the type and the default of each parameter.
  (define (signature char)
    (define padding '((count 0) (step 1) (count 0) (char #\space)))
    (define integer '((count 0) (char #\space) (char #\,) (step 3)))
    (define exponential
      '((count #f) (count #f) (count #f) (integer 1) (char #f) (char #\space) (char #\e)))
    (case char
      ((#\a) `((#\@) ,@padding))
      ((#\s #\<) `((#\: #\@) ,@padding))
      ((#\d #\b #\o #\x) `((#\: #\@) ,@integer))
      ((#\r) `((#\: #\@) (radix #f) ,@integer))
      ((#\f) '((#\@) (count #f) (count #f) (integer 0) (char #f) (char #\space)))
      ((#\e #\g) `((#\@) ,@exponential))
      ((#\$) '((#\: #\@) (count 2) (count 1) (count 0) (char #\space)))
      ((#\w #\c #\p #\( #\newline) '((#\: #\@)))
      ((#\% #\n #\& #\| #\~) '(() (count 1)))
      ((#\t) '((#\@) (count 1) (count 1)))
      ((#\* #\{) '((#\: #\@) (count #f)))
      ((#\[) '((#\: #\@) (integer #f)))
      ((#\?) '((#\@)))
      ((#\;) '((#\:) (count 0) (count 72)))
      ((#\^) '((#\:) (any #f) (any #f) (any #f)))
      ((#\} #\>) '((#\:)))
      ((#\) #\]) '(()))
      (else #f)))

  (define (parameter-suits? description value)
    (case (car description)
      ((char) (char? value))
      ((integer) (fixnum? value))
      ((count) (and (fixnum? value) (fx>=? value 0)))
      ((step) (and (fixnum? value) (fx>=? value 1)))
      ((radix) (and (fixnum? value) (fx<=? 2 value 36)))
      (else #t)))

  (define (closer-of char)
    (case char ((#\() #\)) ((#\[) #\]) ((#\{) #\}) ((#\<) #\>) (else #f)))

  (define (parse-control who control)
    (define end (string-length control))
    (define index 0)

    (define (complain . words)
      (fail who (string-append (apply string-append words) " in") control))

    (define (name char) (string #\~ char))
    (define (peek)
      (if (fx<? index end) (string-ref control index) (complain "unfinished directive")))
    (define (next!) (let ((char (peek))) (set! index (fx+ index 1)) char))
    (define (accept! char) (and (char=? (peek) char) (next!)))

    (define (skip! wanted?)
      (when (and (fx<? index end) (wanted? (peek)))
        (next!)
        (skip! wanted?)))

    (define (digit? char) (char<=? #\0 char #\9))

    (define (parameter!)
      (cond ((accept! #\') (next!))
            ((accept! #\#) 'remaining)
            ((or (accept! #\v) (accept! #\V)) 'argument)
            ((or (digit? (peek)) (memq (peek) '(#\+ #\-)))
             (let ((start index))
               (next!)
               (skip! digit?)
               (or (string->number (substring control start index))
                   (complain "a sign without digits"))))
            (else #f)))

    (define (parameters!)
      (let ((first (parameter!)))
        (cond ((accept! #\,) (cons first (parameters!)))
              (first (list first))
              (else '()))))

    (define (modifiers! seen)
      (cond ((not (memq (peek) '(#\: #\@))) seen)
            ((memq (peek) seen) (complain "repeated modifier " (string (peek))))
            (else (modifiers! (cons (next!) seen)))))

    (define (describe char descriptions given)
      (cond ((null? descriptions)
             (if (null? given) '() (complain "too many parameters for " (name char))))
            (else
             (let ((value (and (pair? given) (car given)))
                   (description (car descriptions)))
               (unless (or (not value) (symbol? value) (parameter-suits? description value))
                 (complain "invalid parameter for " (name char)))
               (cons (cons description (or value (cadr description)))
                     (describe char (cdr descriptions) (if (pair? given) (cdr given) given)))))))

    (define (directive!)
      (let* ((given (parameters!))
             (modifiers (modifiers! '()))
             (char (char-downcase (next!)))
             (signature (or (signature char) (complain "unknown directive " (name char)))))
        (for-each (lambda (modifier)
                    (unless (memq modifier (car signature))
                      (complain (name char) " takes no modifier " (string modifier))))
                  modifiers)
        (make-directive char (memq #\: modifiers) (memq #\@ modifiers)
                        (describe char (cdr signature) given) '() '() #f)))

    ;; Returns the items up to a directive that ends a clause, and that or, at the end, #f.
    (define (items!)
      (let loop ((items '()))
        (cond ((fx=? index end) (values (reverse items) #f))
              ((accept! #\~)
               (let* ((directive (directive!))
                      (char (directive-char directive)))
                 (case char
                   ((#\; #\) #\] #\} #\>) (values (reverse items) directive))
                   ((#\newline)
                    (unless (directive-colon? directive)
                      (skip! (lambda (char)
                               (and (char-whitespace? char) (not (eq? char #\newline))))))
                    (loop (if (directive-at? directive) (cons "\n" items) items)))
                   (else
                    (when (closer-of char)
                      (enclosed! directive '() '()))
                    (loop (cons directive items))))))
              (else
               (let ((start index))
                 (skip! (lambda (char) (not (char=? char #\~))))
                 (loop (cons (substring control start index) items)))))))

    (define (enclosed! opener clauses separators)
      (let-values (((items ending) (items!))
                   ((char) (directive-char opener)))
        (cond ((not ending) (complain "unclosed " (name char)))
              ((eq? (directive-char ending) (closer-of char))
               (directive-clauses-set! opener (reverse (cons items clauses)))
               (directive-separators-set! opener (reverse separators))
               (directive-closer-set! opener ending)
               (when (eq? char #\[)
                 (check-choice opener separators)))
              ((and (eq? (directive-char ending) #\;)
                    (or (eq? char #\[)
                        (and (eq? char #\<) (or (null? clauses) (not (directive-colon? ending))))))
               (enclosed! opener (cons items clauses) (cons ending separators)))
              (else (complain "misplaced " (name (directive-char ending)))))))

    ;; The separators come last first.
    (define (check-choice choice separators)
      (let ((colon? (directive-colon? choice)) (at? (directive-at? choice)))
        (cond ((and colon? at?) (complain "~[ has both modifiers"))
              ((and colon? (not (fx=? (length separators) 1))) (complain "~:[ needs two clauses"))
              ((and at? (pair? separators)) (complain "~@[ needs one clause"))
              ((and (pair? separators)
                    (exists directive-colon? (if colon? separators (cdr separators))))
               (complain "misplaced ~:;")))))

    (let-values (((items ending) (items!)))
      (when ending
        (complain "misplaced " (name (directive-char ending))))
      items)))
