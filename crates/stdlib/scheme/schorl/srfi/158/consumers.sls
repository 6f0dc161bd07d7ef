;;; The procedures of SRFI 158 that use up generators, and its accumulators.

(library (schorl srfi 158 consumers)
  (export generator->list generator->reverse-list generator->vector
          generator->vector! generator->string generator-fold generator-for-each
          generator-map->list generator-find generator-count generator-any
          generator-every generator-unfold
          make-accumulator count-accumulator list-accumulator
          reverse-list-accumulator vector-accumulator reverse-vector-accumulator
          vector-accumulator! string-accumulator bytevector-accumulator
          bytevector-accumulator! sum-accumulator product-accumulator)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl ranges)
          (schorl lists) (schorl vectors) (schorl strings) (schorl bytevectors)
          (only (schorl fixnums) greatest-fixnum)
          (schorl srfi arguments) (schorl srfi 158 items))

  (define (itself value) value)

  (define (reversed->vector items)
    (list->vector (reverse items)))

  (define (reversed->string who chars)
    (for-each (lambda (char) (check who (char? char) "a character" char)) chars)
    (list->string (reverse chars)))

  ;;; Consuming

  (define-syntax define-collectors
    (syntax-rules ()
      ((_ (name finish) ...)
       (begin
         (define-optional (name source) ((limit (greatest-fixnum)))
           (finish (collect-reversed 'name source limit)))
         ...))))

  (define-collectors
    (generator->list reverse)
    (generator->reverse-list itself)
    (generator->vector reversed->vector)
    (generator->string (lambda (chars) (reversed->string 'generator->string chars))))

  (define (generator->vector! vector at source)
    (check-index 'generator->vector! at
                 (checked-vector-length 'generator->vector! vector))
    (check-procedures 'generator->vector! source)
    (let loop ((i at))
      (if (fx<? i (vector-length vector))
          (with-item (item source)
            (begin (vector-set! vector i item) (loop (fx+ i 1)))
            (fx- i at))
          (fx- i at))))

  ;; In `step`, `(call extra ...)` applies the procedure to the items and extras.
  (define-syntax define-consumer
    (syntax-rules ()
      ((_ (name argument ...) call (state initial) step result)
       (define name
         (case-lambda
           ((procedure argument ... source)
            (check-procedures 'name procedure source)
            (let loop ((state initial))
              (with-item (item source)
                (let-syntax ((call (syntax-rules ()
                                     ((_ . extras) (procedure item . extras)))))
                  (loop step))
                result)))
           ((procedure argument ... source . others)
            (check-generators 'name (cons* procedure source others))
            (let loop ((state initial))
              (let ((items (next-items (cons source others) '())))
                (if items
                    (let-syntax ((call (syntax-rules ()
                                         ((_ . extras)
                                          ($apply procedure
                                                  (append items (list . extras)))))))
                      (loop step))
                    result)))))))))

  (define-consumer (generator-fold seed) call (state seed)
    (call state)
    state)

  (define-consumer (generator-for-each) call (state #f)
    (begin (call) #f)
    (if #f #f))

  (define-consumer (generator-map->list) call (results '())
    (cons (call) results)
    (reverse results))

  (define (generator-find test source)
    (check-procedures 'generator-find test source)
    (let loop ()
      (with-item (item source) (if (test item) item (loop)) #f)))

  (define (generator-count test source)
    (check-procedures 'generator-count test source)
    (let loop ((count 0))
      (with-item (item source) (loop (if (test item) (fx+ count 1) count)) count)))

  (define (generator-any test source)
    (check-procedures 'generator-any test source)
    (let loop ()
      (with-item (item source) (or (test item) (loop)) #f)))

  (define (generator-every test source)
    (check-procedures 'generator-every test source)
    (let loop ((last #t))
      (and last (with-item (item source) (loop (test item)) last))))

  (define (generator-unfold source unfold . arguments)
    (check-procedures 'generator-unfold source unfold)
    ($apply unfold
            (cons* eof-object? itself (lambda (item) (source)) (source) arguments)))

  ;;; Accumulators

  (define (make-accumulator combine state finish)
    (check-procedures 'make-accumulator combine finish)
    (lambda (item)
      (if (eof-object? item)
          (finish state)
          (set! state (combine item state)))))

  (define (count-accumulator)
    (make-accumulator (lambda (item count) (+ count 1)) 0 itself))

  (define (list-accumulator) (make-accumulator cons '() reverse))
  (define (reverse-list-accumulator) (make-accumulator cons '() itself))
  (define (vector-accumulator) (make-accumulator cons '() reversed->vector))
  (define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))
  (define (sum-accumulator) (make-accumulator + 0 itself))
  (define (product-accumulator) (make-accumulator * 1 itself))

  (define (string-accumulator)
    (make-accumulator cons '()
                      (lambda (chars) (reversed->string 'string-accumulator chars))))

  (define (checked-byte who byte)
    (check who (and (fixnum? byte) (fx<=? 0 byte 255)) "a byte" byte)
    byte)

  (define (bytevector-accumulator)
    (make-accumulator (lambda (byte bytes)
                        (cons (checked-byte 'bytevector-accumulator byte) bytes))
                      '()
                      (lambda (bytes) (u8-list->bytevector (reverse bytes)))))

  (define (storing-accumulator who sequence size at store!)
    (check-index who at size)
    (make-accumulator (lambda (item i)
                        (check-room who i 1 size)
                        (store! sequence i item)
                        (fx+ i 1))
                      at
                      (lambda (i) sequence)))

  (define (vector-accumulator! vector at)
    (storing-accumulator 'vector-accumulator! vector
                         (checked-vector-length 'vector-accumulator! vector)
                         at vector-set!))

  (define (bytevector-accumulator! bytes at)
    (define who 'bytevector-accumulator!)
    (check who (bytevector? bytes) "a bytevector" bytes)
    (storing-accumulator who bytes (bytevector-length bytes) at
                         (lambda (bytes i byte)
                           (bytevector-u8-set! bytes i (checked-byte who byte))))))
