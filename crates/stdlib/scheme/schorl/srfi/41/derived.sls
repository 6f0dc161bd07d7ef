;;; The derived part of SRFI 41. A procedure checks its arguments at once, and
;;; forces nothing until its result is forced.

(library (schorl srfi 41 derived)
  (export define-stream list->stream port->stream stream stream->list
          stream-append stream-concat stream-constant stream-drop
          stream-drop-while stream-filter stream-fold stream-for-each stream-from
          stream-iterate stream-length stream-let stream-map stream-match
          stream-of stream-range stream-ref stream-reverse stream-scan
          stream-take stream-take-while stream-unfold stream-unfolds stream-zip)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl traversal)
          (schorl lists) (schorl syntax-case) (schorl ports) (schorl textual-io)
          (schorl standard-ports) (schorl number-checks)
          (schorl srfi arguments) (schorl srfi 41 cells))

  ;;; Syntax

  (define-syntax define-stream
    (syntax-rules ()
      ((_ (name . formals) body more ...)
       (define name (stream-lambda formals body more ...)))))

  (define-syntax stream-let
    (syntax-rules ()
      ((_ name bindings body more ...)
       (let name bindings (lazy body more ...)))))

  (define-syntax stream
    (syntax-rules ()
      ((_) stream-null)
      ((_ element more ...) (stream-cons element (stream more ...)))))

  ;; Evaluates `on-cell` with the first cell of the stream, or else `on-end`.
  (define-syntax with-cell
    (syntax-rules ()
      ((_ who (cell source) on-cell on-end)
       (let ((cell (force-stream who source)))
         (if (null? cell) on-end on-cell)))))

  (define-syntax stream-of
    (syntax-rules ()
      ((_ element clause ...) (lazy (comprehend element stream-null clause ...)))))

  (define-syntax comprehend
    (syntax-rules (in is)
      ((_ element rest) (stream-cons element rest))
      ((_ element rest (variable in source) clause ...)
       (stream-let loop ((remaining source))
         (with-cell 'stream-of (cell remaining)
           (let ((variable (cell-element cell)))
             (comprehend element (loop (cell-rest cell)) clause ...))
           rest)))
      ((_ element rest (variable is value) clause ...)
       (let ((variable value)) (comprehend element rest clause ...)))
      ((_ element rest test clause ...)
       (if test (comprehend element rest clause ...) rest))))

  (define-syntax stream-match
    (syntax-rules ()
      ((_ source clause ...)
       (let ((subject source))
         (check-streams 'stream-match subject)
         (try-clauses subject clause ...)))))

  (define-syntax try-clauses
    (syntax-rules ()
      ((_ subject) (fail 'stream-match "no pattern matches the stream"))
      ((_ subject (pattern result) clause ...)
       (try-clauses subject (pattern #t result) clause ...))
      ((_ subject (pattern fender result) clause ...)
       (let ((otherwise (lambda () (try-clauses subject clause ...))))
         (try-pattern subject pattern () (if fender result (otherwise)) (otherwise))))))

  ;; The variables are bound only once the whole pattern is known to fit.
  (define-syntax try-pattern
    (lambda (form)
      (define (wildcard? pattern)
        (and (identifier? pattern) (free-identifier=? pattern #'_)))
      (syntax-case form ()
        ((_ subject () bindings yes no)
         #'(with-cell 'stream-match (cell subject) no (let bindings yes)))
        ((_ subject (first . rest) (binding ...) yes no)
         (with-syntax (((added ...)
                        (if (wildcard? #'first) '() #'((first (cell-element cell))))))
           #'(with-cell 'stream-match (cell subject)
               (try-pattern (cell-rest cell) rest (binding ... added ...) yes no)
               no)))
        ((_ subject whole (binding ...) yes no)
         (if (wildcard? #'whole)
             #'(let (binding ...) yes)
             #'(let (binding ... (whole subject)) yes))))))

  (define-syntax check-streams
    (syntax-rules ()
      ((_ who value ...) (begin (check who (stream? value) "a stream" value) ...))))

  (define (check-all who streams)
    (for-each (lambda (source) (check-streams who source)) streams))

  ;;; Making streams

  (define (list->stream elements)
    (check-list 'list->stream elements)
    (stream-let loop ((rest elements))
      (if (pair? rest) (eager-cons (car rest) (loop (cdr rest))) stream-null)))

  (define-optional (port->stream) ((port (current-input-port)))
    (check 'port->stream (and (input-port? port) (textual-port? port))
           "a textual input port" port)
    (stream-let loop ()
      (let ((char (get-char port)))
        (if (eof-object? char) stream-null (eager-cons char (loop))))))

  (define (stream-constant . elements)
    (define cycle
      (lazy (fold-right eager-cons cycle elements)))
    (if (null? elements) stream-null cycle))

  (define-optional (stream-from start) ((step 1))
    (check-numbers 'stream-from start step)
    (stream-let loop ((n start))
      (eager-cons n (loop (+ n step)))))

  (define-optional (stream-range start end)
    ((step (if (and (real? start) (real? end) (< start end)) 1 -1)))
    (check-reals 'stream-range start end step)
    (stream-let loop ((n start))
      (if (if (positive? step) (< n end) (> n end))
          (eager-cons n (loop (+ n step)))
          stream-null)))

  (define (stream-iterate successor seed)
    (check-procedures 'stream-iterate successor)
    (let loop ((seed seed))
      (eager-cons seed (lazy (loop (successor seed))))))

  (define (stream-unfold element continue? successor seed)
    (check-procedures 'stream-unfold element continue? successor)
    (stream-let loop ((seed seed))
      (if (continue? seed)
          (stream-cons (element seed) (loop (successor seed)))
          stream-null)))

  ;; Each call of the generator gives every stream a list of elements, or #f for
  ;; none this time, or () for its end.
  (define (stream-unfolds generator seed)
    (define (rounds-from seed)
      (let-values (((seed . results) (generator seed)))
        (eager-cons results (lazy (rounds-from seed)))))
    (define-stream (column rounds index)
      (let ((result (list-ref (stream-car rounds) index))
            (later (column (stream-cdr rounds) index)))
        (cond ((null? result) stream-null)
              ((not result) later)
              (else (check-list 'stream-unfolds result)
                    (fold-right eager-cons later result)))))
    (check-procedures 'stream-unfolds generator)
    (let ((rounds (rounds-from seed)))
      (let loop ((index (length (stream-car rounds))) (columns '()))
        (if (fxzero? index)
            ($apply values columns)
            (loop (fx- index 1) (cons (column rounds (fx- index 1)) columns))))))

  ;;; From streams to streams

  (define-stream (flatten who current later)
    (with-cell who (cell current)
      (stream-cons (cell-element cell) (flatten who (cell-rest cell) later))
      (with-cell who (outer later)
        (flatten who (cell-element outer) (cell-rest outer))
        stream-null)))

  (define (stream-concat streams)
    (check-streams 'stream-concat streams)
    (flatten 'stream-concat stream-null streams))

  ;; The last stream is shared, so that appending in a recursion takes linear time.
  (define (stream-append . streams)
    (check-all 'stream-append streams)
    (let join ((streams streams))
      (cond ((null? streams) stream-null)
            ((null? (cdr streams)) (car streams))
            (else
             (let ((later (cdr streams)))
               (stream-let loop ((front (car streams)))
                 (with-cell 'stream-append (cell front)
                   (stream-cons (cell-element cell) (loop (cell-rest cell)))
                   (join later))))))))

  (define (stream-take count source)
    (check-count 'stream-take count)
    (check-streams 'stream-take source)
    (stream-let loop ((count count) (source source))
      (if (fxzero? count)
          stream-null
          (with-cell 'stream-take (cell source)
            (stream-cons (cell-element cell) (loop (fx- count 1) (cell-rest cell)))
            stream-null))))

  (define (stream-drop count source)
    (check-count 'stream-drop count)
    (check-streams 'stream-drop source)
    (stream-let loop ((count count) (source source))
      (if (fxzero? count)
          source
          (with-cell 'stream-drop (cell source)
            (loop (fx- count 1) (cell-rest cell))
            stream-null))))

  ;; Defines a procedure that tests each element, and then keeps it and goes on
  ;; (`keep`), only goes on (`skip`), or returns a stream.
  (define-syntax define-selector
    (syntax-rules ()
      ((_ (name source) (keep skip) passed failed)
       (define (name test source)
         (check-procedures 'name test)
         (check-streams 'name source)
         (stream-let loop ((source source))
           (with-cell 'name (cell source)
             (let* ((skip (loop (cell-rest cell)))
                    (keep (lambda () (eager-cons (cell-element cell) skip))))
               (if (test (cell-element cell)) passed failed))
             stream-null))))))

  (define-selector (stream-filter source) (keep skip) (keep) skip)
  (define-selector (stream-take-while source) (keep skip) (keep) stream-null)
  (define-selector (stream-drop-while source) (keep skip) skip source)

  ;; The first cell of each stream, or #f if one has ended.
  (define (first-cells who streams)
    (let ((cells (map (lambda (source) (force-stream who source)) streams)))
      (and (not (memq '() cells)) cells)))

  (define (map-several who procedure streams)
    (check-all who streams)
    (stream-let loop ((streams streams))
      (let ((cells (first-cells who streams)))
        (if cells
            (stream-cons ($apply procedure (map cell-element cells))
                         (loop (map cell-rest cells)))
            stream-null))))

  (define (stream-map procedure source . others)
    (check-procedures 'stream-map procedure)
    (check-streams 'stream-map source)
    (if (null? others)
        (stream-let loop ((source source))
          (with-cell 'stream-map (cell source)
            (stream-cons (procedure (cell-element cell)) (loop (cell-rest cell)))
            stream-null))
        (map-several 'stream-map procedure (cons source others))))

  (define (stream-zip source . others)
    (map-several 'stream-zip list (cons source others)))

  (define (stream-reverse source)
    (check-streams 'stream-reverse source)
    (stream-let loop ((source source) (result stream-null))
      (with-cell 'stream-reverse (cell source)
        (loop (cell-rest cell) (stream-cons (cell-element cell) result))
        result)))

  (define (stream-scan combine seed source)
    (check-procedures 'stream-scan combine)
    (check-streams 'stream-scan source)
    (let loop ((state seed) (source source))
      (eager-cons state
                  (lazy (with-cell 'stream-scan (cell source)
                          (loop (combine state (cell-element cell)) (cell-rest cell))
                          stream-null)))))

  ;;; Consuming streams

  (define stream->list
    (case-lambda
      ((source) (reverse (fold-cells 'stream->list push-element '() source)))
      ((count source)
       (check-count 'stream->list count)
       (check-streams 'stream->list source)
       (stream->list (stream-take count source)))))

  (define (push-element elements cell)
    (cons (cell-element cell) elements))

  (define (fold-cells who combine state source)
    (with-cell who (cell source)
      (fold-cells who combine (combine state cell) (cell-rest cell))
      state))

  (define (stream-fold combine seed source)
    (check-procedures 'stream-fold combine)
    (fold-cells 'stream-fold
                (lambda (state cell) (combine state (cell-element cell)))
                seed
                source))

  (define (stream-length source)
    (fold-cells 'stream-length (lambda (count cell) (fx+ count 1)) 0 source))

  (define (stream-for-each procedure source . others)
    (check-procedures 'stream-for-each procedure)
    (if (null? others)
        (fold-cells 'stream-for-each
                    (lambda (nothing cell) (procedure (cell-element cell)) nothing)
                    (if #f #f)
                    source)
        (let loop ((streams (cons source others)))
          (let ((cells (first-cells 'stream-for-each streams)))
            (when cells
              ($apply procedure (map cell-element cells))
              (loop (map cell-rest cells)))))))

  (define (stream-ref source index)
    (check-count 'stream-ref index)
    (let loop ((source source) (left index))
      (with-cell 'stream-ref (cell source)
        (if (fxzero? left)
            (cell-element cell)
            (loop (cell-rest cell) (fx- left 1)))
        (fail 'stream-ref "the stream is too short for the index:" index)))))
