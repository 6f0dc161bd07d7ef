;;; `trace` and `untrace`, which change the values of top-level variables.

(library (schorl chez trace-variables)
  (export trace untrace)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists)
          (schorl chez environments) (schorl chez trace))

  (define-syntax trace
    (syntax-rules ()
      ((_ name ...) (trace-variables '(name ...)))))

  (define-syntax untrace
    (syntax-rules ()
      ((_ name ...) (untrace-variables '(name ...)))))

  ;; Lists (name traced original), the latest first.
  (define entries '())

  ;; A variable that has been defined again is no longer traced.
  (define (forget-redefined!)
    (set! entries
          (filter (lambda (entry)
                    (and (top-level-bound? (car entry))
                         (eq? (top-level-value (car entry)) (cadr entry))))
                  entries)))

  (define (check-names who names)
    (for-each (lambda (name) (check who (symbol? name) "the name of a variable" name))
              names))

  (define (trace-variables names)
    (check-names 'trace names)
    (forget-redefined!)
    (for-each trace-variable! names)
    (if (null? names) (map car entries) names))

  (define (trace-variable! name)
    (unless (assq name entries)
      (unless (top-level-bound? name)
        (fail 'trace "there is no variable" name))
      (let* ((original (top-level-value name))
             (replacement (traced name original)))
        (define-top-level-value name replacement)
        (set! entries (cons (list name replacement original) entries)))))

  (define (untrace-variables names)
    (check-names 'untrace names)
    (forget-redefined!)
    (let-values (((chosen others)
                  (partition (lambda (entry) (or (null? names) (memq (car entry) names)))
                             entries)))
      (for-each (lambda (entry) (define-top-level-value (car entry) (caddr entry)))
                chosen)
      (set! entries others)
      (map car chosen))))
