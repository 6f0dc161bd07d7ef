;;; Finds the names that contain a piece of text.

(library (schorl chez apropos)
  (export apropos apropos-list)
  (import (rnrs) (schorl check)
          (only (schorl eval) interaction-environment environment?)
          (only (schorl chez environments) environment-symbols library-list library-exports)
          (only (schorl chez format) format))

  (define line-length 72)

  (define (contains? text part)
    (let loop ((start 0) (index 0))
      (cond ((fx=? index (string-length part)))
            ((fx=? (fx+ start index) (string-length text)) #f)
            ((char=? (string-ref text (fx+ start index)) (string-ref part index))
             (loop start (fx+ index 1)))
            (else (loop (fx+ start 1) 0)))))

  (define (sorted-by key items)
    (map cdr (list-sort (lambda (a b) (string<? (car a) (car b)))
                        (map (lambda (item) (cons (key item) item)) items))))

  ;; The names in the environment, and a list (library name ...) for each library that has any.
  (define (search who part environment)
    (check who (or (string? part) (symbol? part)) "a string or a symbol" part)
    (check who (environment? environment) "an environment" environment)
    (let ((part (if (symbol? part) (symbol->string part) part)))
      (define (matches names)
        (sorted-by symbol->string
                   (filter (lambda (name) (contains? (symbol->string name) part)) names)))
      (values (matches (environment-symbols environment))
              (filter (lambda (entry) (pair? (cdr entry)))
                      (map (lambda (library) (cons library (matches (library-exports library))))
                           (sorted-by (lambda (library) (format "~{~a ~}" library))
                                      (library-list)))))))

  (define apropos-list
    (case-lambda
      ((part) (apropos-list part (interaction-environment)))
      ((part environment)
       (call-with-values (lambda () (search 'apropos-list part environment)) append))))

  (define apropos
    (case-lambda
      ((part) (show part (interaction-environment) "interaction environment"))
      ((part environment) (show part environment "supplied environment"))))

  (define (show part environment title)
    (let-values (((names libraries) (search 'apropos part environment)))
      (for-each (lambda (entry) (show-group (car entry) (cdr entry)))
                (cons (cons title names) libraries))))

  (define (show-group title names)
    (display title)
    (display ":\n ")
    (let loop ((names names) (column 1))
      (unless (null? names)
        (let* ((word (format " ~s~a" (car names) (if (null? (cdr names)) "" ",")))
               (wraps? (and (> column 1) (> (+ column (string-length word)) line-length))))
          (when wraps? (display "\n "))
          (display word)
          (loop (cdr names) (+ (if wraps? 1 column) (string-length word))))))
    (newline)))
