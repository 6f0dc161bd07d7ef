;;; Finds the parts of a value that the printer must give datum labels.

(library (schorl labels)
  (export compound? cycle-labels sharing-labels graph-labels leading-cycle-labels
          writer-of discarding-port?)
  (import (schorl syntax) (schorl primitives) (schorl lists) (schorl records) (schorl roots)
          (schorl conditions) (schorl hashtables) (schorl port-record) (schorl memory-ports))

  ;; The procedure that `record-writer` has given the type of a record, or #f.
  (define (writer-of record)
    (let ((find (record-writer-finder)))
      (and find (find ($record-type record)))))

  ;; Whether the printer shows other values inside this one.
  (define (compound? x)
    (or (pair? x)
        (and (vector? x) (fxpositive? (vector-length x)))
        (box? x)
        (and ($record? x)
             (or (record? x) (condition? x) (writer-of x))
             (not (record-type-descriptor? x)))))

  ;; The fields of a record or of a condition's components, in the order of printing.
  (define (record-fields x)
    (define (fields record rest)
      (do ((index (fx- (record-type-field-count ($record-type record)) 1) (fx- index 1))
           (parts rest (cons ($record-ref record index) parts)))
          ((fxnegative? index) parts)))
    (fold-right fields '() (if (condition? x) (simple-conditions x) (list x))))

  ;; A writer shows what its parts are in a trial run. What it prints by itself is not looked at,
  ;; which keeps nested writers from being run ever more often.
  (define (written-parts record writer)
    (let ((port (open-output-string)) (parts '()))
      (set-port-property! port 'discarding #t)
      (writer record port (lambda (part port) (set! parts (cons part parts))))
      (reverse parts)))

  (define (discarding-port? port) (port-property port 'discarding))

  (define (record-parts x writers?)
    (let ((writer (and writers? (writer-of x))))
      (if writer (written-parts x writer) (record-fields x))))

  ;; The first true value of `test` on the parts of a compound value. The last of a pair is in tail
  ;; position, so that a long list takes no stack.
  (define-syntax any-part
    (syntax-rules ()
      ((_ (part x writers?) test)
       (cond ((pair? x)
              (or (let ((part (car x))) test)
                  (let ((part (cdr x))) test)))
             ((vector? x)
              (let loop ((index 0))
                (and (fx<? index (vector-length x))
                     (or (let ((part (vector-ref x index))) test)
                         (loop (fx+ index 1))))))
             ((box? x) (let ((part (unbox x))) test))
             (else (exists (lambda (part) test) (record-parts x writers?)))))))

  ;; Most data have no cycle, and this shows it with no table. A walk that never ends follows one
  ;; path that repeats, so it is enough to compare each part with its ancestor at the last depth
  ;; that was a power of two. Brent, "An Improved Monte Carlo Factorization Algorithm".
  ;; A writer may make new parts each time, so that no path repeats.
  (define (maybe-cyclic? x)
    (let walk ((x x) (ancestor #f) (depth 0))
      (or (eq? x ancestor)
          (and ($record? x) (writer-of x))
          (let ((ancestor (if (fxzero? (fxand depth (fx- depth 1))) x ancestor))
                (depth (fx+ depth 1)))
            (any-part (part x #f) (and (compound? part) (walk part ancestor depth)))))))

  ;; Returns a table whose keys are the parts that are met twice, or with `cycles-only?` those met
  ;; inside themselves; or #f if there is none. Only what is compound or `labelled?` counts. With a
  ;; `budget`, looks at no more parts than that, and calls no writer.
  (define (find-labels x cycles-only? labelled? budget)
    (define states (make-eq-hashtable))
    (define labels (make-eq-hashtable))
    (let walk ((x x))
      (when budget
        (set! budget (fx- budget 1)))
      (when (or (compound? x) (and labelled? (labelled? x)))
        (case (hashtable-ref states x #f)
          ((entered) (hashtable-set! labels x #t))
          ((#f)
           (hashtable-set! states x 'entered)
           (when (compound? x)
             (any-part (part x (not budget))
                       (or (and budget (fxnegative? budget))
                           (begin (walk part) #f))))
           (when cycles-only?
             (hashtable-set! states x 'left))))))
    (and (fxpositive? (hashtable-size labels)) labels))

  (define (cycle-labels x)
    (and (maybe-cyclic? x) (find-labels x #t #f #f)))

  (define (sharing-labels x) (find-labels x #f #f #f))

  (define (graph-labels x labelled?) (find-labels x #f labelled? #f))

  (define (leading-cycle-labels x budget) (find-labels x #t #f budget)))
