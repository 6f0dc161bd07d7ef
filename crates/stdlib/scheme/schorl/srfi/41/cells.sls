;;; How a stream is stored, and the primitive operations on it.
;;;
;;; The content of a stream is a thunk that returns another stream, or () or a
;;; cell once it is forced. While it is being forced, each stream that its
;;; thunks return hands over its content and then only points to it, so that a
;;; chain of any length is forced in constant space.

(library (schorl srfi 41 cells)
  (export stream-null stream-cons stream? stream-null? stream-pair?
          stream-car stream-cdr stream-lambda
          lazy eager-cons force-stream cell-element cell-rest)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl records))

  (define-record-type (stream make-stream stream?)
    (sealed #t)
    (opaque #t)
    (fields (mutable content content set-content!)))

  ;; The element is a thunk until it has been asked for.
  (define-record-type (cell make-cell cell?)
    (sealed #t)
    (fields (mutable ready? cell-ready? set-cell-ready!)
            (mutable element held-element set-held-element!)
            (immutable rest cell-rest)))

  (define stream-null (make-stream '()))

  (define-syntax lazy
    (syntax-rules ()
      ((_ body ...) (make-stream (lambda () body ...)))))

  (define-syntax stream-lambda
    (syntax-rules ()
      ((_ formals body more ...) (lambda formals (lazy body more ...)))))

  (define-syntax stream-cons
    (syntax-rules ()
      ((_ element rest) (make-stream (make-cell #f (lambda () element) (lazy rest))))))

  (define (eager-cons element rest)
    (make-stream (make-cell #t element rest)))

  (define (owner stream)
    (if (stream? (content stream)) (owner (content stream)) stream))

  ;; Returns () or a cell.
  (define (force-stream who stream)
    (check who (stream? stream) "a stream" stream)
    (let ((state (content stream)))
      (cond ((or (cell? state) (null? state)) state)
            ((procedure? state)
             (let ((next (state)))
               (check who (stream? next) "a stream" next)
               ;; The thunk may itself have forced the stream.
               (let ((stream (owner stream)) (next (owner next)))
                 (when (procedure? (content stream))
                   (set-content! stream (content next))
                   (when (and (procedure? (content next)) (not (eq? next stream)))
                     (set-content! next stream)))
                 (force-stream who stream))))
            (else (force-stream who state)))))

  (define (cell-element cell)
    (unless (cell-ready? cell)
      (let ((value ((held-element cell))))
        (unless (cell-ready? cell)
          (set-held-element! cell value)
          (set-cell-ready! cell #t))))
    (held-element cell))

  (define (stream-null? value)
    (and (stream? value) (null? (force-stream 'stream-null? value))))

  (define (stream-pair? value)
    (and (stream? value) (cell? (force-stream 'stream-pair? value))))

  (define (first-cell who stream)
    (let ((cell (force-stream who stream)))
      (if (null? cell)
          (fail who "the stream is empty")
          cell)))

  (define (stream-car stream)
    (cell-element (first-cell 'stream-car stream)))

  (define (stream-cdr stream)
    (cell-rest (first-cell 'stream-cdr stream))))
