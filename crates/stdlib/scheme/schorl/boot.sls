;;; Between the engine's errors and Scheme's conditions, in both directions.

(library (schorl boot)
  (export failure->condition describe-raised)
  (import (schorl syntax) (schorl primitives) (schorl lists) (schorl strings)
          (schorl records) (schorl conditions) (schorl write)
          (only (schorl chez display-condition) formatted-message))

  ;; The condition that eval or load raises. The details are the form and the
  ;; subform of a syntax error, or the name of a file.
  (define (failure->condition kind who message detail subdetail)
    (condition
     (case kind
       ((syntax) (make-syntax-violation detail subdetail))
       ((unbound) (condition (make-undefined-violation)
                             (make-syntax-violation detail subdetail)))
       ((lexical) (condition (make-lexical-violation) (make-i/o-read-error)))
       ((missing-file) (make-i/o-file-does-not-exist-error detail))
       ((file) (make-i/o-filename-error detail))
       (else (make-implementation-restriction-violation)))
     (if who (make-who-condition who) (condition))
     (make-message-condition message)))

  ;; The list (variable message note ...), where the variable is the one that is
  ;; unbound, or #f, and the rest are strings.
  (define (describe-raised object)
    (if (condition? object)
        (cons* (unbound-variable object) (headline object) (notes object))
        (list #f (string-append "uncaught exception: " (written object)))))

  (define longest-value 160)
  (define longest-message 4000)
  (define most-irritants 12)

  (define (written value) (abridged-text value longest-value #t))
  (define (displayed value) (abridged-text value longest-message #f))

  (define (irritants condition)
    (let ((irritants (error-object-irritants condition)))
      (if (list? irritants) irritants (list irritants))))

  (define (unbound-variable condition)
    (and (undefined-violation? condition)
         (find symbol? (irritants condition))))

  ;; "who: message irritant ...", with the name of a type for a missing message.
  (define (headline condition)
    (concatenate-strings
     (append (if (who-condition? condition)
                 (list (displayed (condition-who condition)) ": ")
                 '())
             (cond ((formatted-message condition 6 40)
                    => (lambda (text) (list (displayed text))))
                   (else (message-and-irritants condition))))))

  (define (message-and-irritants condition)
    (cons (if (message-condition? condition)
              (displayed (condition-message condition))
              (type-summary condition))
          (let spaced ((values (irritants condition)) (room most-irritants))
            (cond ((null? values) '())
                  ((fxzero? room) '(" ..."))
                  (else (cons* " "
                               (written (car values))
                               (spaced (cdr values) (fx- room 1))))))))

  (define (type-summary condition)
    (let ((parts (remp in-headline? (simple-conditions condition))))
      (if (null? parts)
          "uncaught condition"
          (string-append "uncaught condition "
                         (type-name ($record-type (car parts)))))))

  (define (in-headline? part)
    (or (who-condition? part) (message-condition? part) (irritants-condition? part)))

  (define (type-name type) (symbol->string (record-type-name type)))

  ;; A line for each field that the headline has not shown.
  (define (notes condition)
    (fold-right (lambda (part rest)
                  (append (field-notes part ($record-type part) (irritants condition))
                          rest))
                '()
                (remp in-headline? (simple-conditions condition))))

  (define (field-notes part type shown)
    (let* ((parent (record-type-parent type))
           (names (record-type-field-names type)))
      (append
       (if parent (field-notes part parent shown) '())
       (let loop ((index 0))
         (if (fx=? index (vector-length names))
             '()
             (let ((value ((record-accessor type index) part))
                   (rest (loop (fx+ index 1))))
               (if (or (memq value shown) (and (not value) (syntax-violation? part)))
                   rest
                   (cons (string-append (symbol->string (vector-ref names index))
                                        ": "
                                        (written value))
                         rest)))))))))
