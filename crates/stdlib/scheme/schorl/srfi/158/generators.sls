;;; The procedures of SRFI 158 that return generators.

(library (schorl srfi 158 generators)
  (export generator circular-generator make-iota-generator make-range-generator
          make-coroutine-generator list->generator vector->generator
          reverse-vector->generator string->generator bytevector->generator
          make-for-each-generator make-unfold-generator
          gcons* gappend gflatten ggroup gmerge gmap gcombine gfilter gremove
          gstate-filter gtake gdrop gtake-while gdrop-while
          gdelete gdelete-neighbor-dups gindex gselect)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl ranges)
          (schorl traversal) (schorl lists) (schorl control) (schorl equal)
          (schorl number-checks) (only (schorl numbers) exact exact? inexact integer?)
          (schorl srfi arguments) (schorl srfi 158 items))

  ;;; Constructors

  (define (list->generator elements)
    (check 'list->generator (or (pair? elements) (null? elements)) "a list" elements)
    (lambda ()
      (cond ((pair? elements)
             (let ((element (car elements)))
               (set! elements (cdr elements))
               element))
            ((null? elements) (end))
            (else (bad-tail 'list->generator elements 1)))))

  (define (generator . elements)
    (list->generator elements))

  (define (circular-generator first . others)
    (let ((elements (cons first others)))
      (set-cdr! (list-tail elements (length others)) elements)
      (list->generator elements)))

  ;; Generates `item`, an expression in `i`, for i = 0, 1, ... while `more?`.
  (define-syntax counting
    (syntax-rules ()
      ((_ i more? item)
       (let ((next 0))
         (lambda ()
           (let ((i next))
             (cond (more? (set! next (fx+ i 1)) item)
                   (else (end)))))))))

  (define (origin start step)
    (if (exact? step) start (inexact start)))

  (define-optional (make-iota-generator count) ((start 0) (step 1))
    (check 'make-iota-generator (and (integer? count) (>= count 0))
           "a non-negative integer" count)
    (check-numbers 'make-iota-generator start step)
    (let ((count (exact count)) (start (origin start step)))
      (counting i (< i count) (+ start (* i step)))))

  (define-optional (make-range-generator start) ((limit +inf.0) (step 1))
    (check-reals 'make-range-generator start limit step)
    (let ((start (origin start step)))
      (counting i (< (+ start (* i step)) limit) (+ start (* i step)))))

  (define (checked-bytevector-length who bytevector)
    (check who (bytevector? bytevector) "a bytevector" bytevector)
    (bytevector-length bytevector))

  (define-syntax define-readers
    (syntax-rules ()
      ((_ (i start stop) (name length ref index) ...)
       (begin
         (define-ranged (name sequence)
           (start stop (length 'name sequence))
           (counting i (fx<? i (fx- stop start)) (ref sequence index)))
         ...))))

  (define-readers (i start stop)
    (vector->generator checked-vector-length vector-ref (fx+ start i))
    (reverse-vector->generator checked-vector-length vector-ref (fx- (fx- stop i) 1))
    (string->generator checked-string-length string-ref (fx+ start i))
    (bytevector->generator checked-bytevector-length bytevector-u8-ref (fx+ start i)))

  (define (make-coroutine-generator procedure)
    (define caller #f)
    ;; Takes one argument, and is #f once the procedure has returned.
    (define resume
      (lambda (ignored)
        (procedure yield)
        (set! resume #f)
        (caller (end))))
    (define (yield item)
      (call/cc
       (lambda (rest)
         (set! resume rest)
         (caller item))))
    (check-procedures 'make-coroutine-generator procedure)
    (lambda ()
      (if resume
          (call/cc
           (lambda (return)
             (set! caller return)
             (resume (if #f #f))))
          (end))))

  (define (make-for-each-generator for-each collection)
    (check-procedures 'make-for-each-generator for-each)
    (make-coroutine-generator (lambda (yield) (for-each yield collection))))

  ;; A generator that stays exhausted once `item` has been the end.
  (define-syntax until-ended
    (syntax-rules ()
      ((_ item)
       (let ((ended? #f))
         (lambda ()
           (let ((value (if ended? (end) item)))
             (set! ended? (eof-object? value))
             value))))))

  (define (make-unfold-generator stop? element successor seed)
    (check-procedures 'make-unfold-generator stop? element successor)
    (until-ended
     (if (stop? seed)
         (end)
         (let ((item (element seed)))
           (set! seed (successor seed))
           item))))

  ;;; Joining and splitting

  (define (gcons* first . others)
    (let ((parts (cons first others)))
      (check-generators 'gcons* (list-tail parts (length others)))
      (lambda ()
        (let ((part (car parts)))
          (cond ((null? (cdr parts)) (part))
                (else (set! parts (cdr parts)) part))))))

  (define (gappend . sources)
    (check-generators 'gappend sources)
    (lambda ()
      (let loop ()
        (if (null? sources)
            (end)
            (with-item (item (car sources))
              item
              (begin (set! sources (cdr sources)) (loop)))))))

  (define (gflatten source)
    (check-procedures 'gflatten source)
    (let ((pending '()))
      (lambda ()
        (let loop ((rest pending))
          (cond ((pair? rest) (set! pending (cdr rest)) (car rest))
                (else (set! pending '())
                      (with-item (items source)
                        (begin (check-list 'gflatten items) (loop items))
                        (end))))))))

  (define ggroup
    (case-lambda
      ((source size)
       (check-procedures 'ggroup source)
       (check 'ggroup (and (fixnum? size) (fx>? size 0)) "a positive fixnum" size)
       (lambda ()
         (let ((items (collect-reversed 'ggroup source size)))
           (if (null? items) (end) (reverse items)))))
      ((source size padding)
       (gmap (lambda (group)
               (append group (make-list (fx- size (length group)) padding)))
             (ggroup source size)))))

  (define (gmerge less? first . others)
    (check-procedures 'gmerge less?)
    (check-generators 'gmerge (cons first others))
    (let balance ((sources (cons first others)) (count (fx+ (length others) 1)))
      (if (fx=? count 1)
          (car sources)
          (let ((half (fxarithmetic-shift-right count 1)))
            (merge-two less?
                       (balance sources half)
                       (balance (list-tail sources half) (fx- count half)))))))

  (define unread (list 'unread))

  (define (merge-two less? left right)
    (let ((a unread) (b unread))
      (lambda ()
        (when (eq? a unread) (set! a (left)))
        (when (eq? b unread) (set! b (right)))
        (if (and (not (eof-object? b)) (or (eof-object? a) (less? b a)))
            (let ((item b)) (set! b unread) item)
            (let ((item a)) (set! a unread) item)))))

  ;;; Mapping

  (define (gmap procedure source . others)
    (check-procedures 'gmap procedure source)
    (check-generators 'gmap others)
    (if (null? others)
        (lambda () (with-item (item source) (procedure item) (end)))
        (let ((sources (cons source others)))
          (lambda ()
            (let ((items (next-items sources '())))
              (if items ($apply procedure items) (end)))))))

  (define (gcombine procedure seed source . others)
    (check-procedures 'gcombine procedure source)
    (check-generators 'gcombine others)
    (let ((sources (cons source others)))
      (lambda ()
        (let ((arguments (next-items sources (list seed))))
          (if arguments
              (let-values (((item next-seed) ($apply procedure arguments)))
                (set! seed next-seed)
                item)
              (end))))))

  ;;; Selecting

  (define-syntax selecting
    (syntax-rules ()
      ((_ (item source) keep?)
       (lambda ()
         (let loop ()
           (with-item (item source)
             (if keep? item (loop))
             (end)))))))

  (define (gfilter test source)
    (check-procedures 'gfilter test source)
    (selecting (item source) (test item)))

  (define (gremove test source)
    (check-procedures 'gremove test source)
    (selecting (item source) (not (test item))))

  (define (gstate-filter procedure state source)
    (check-procedures 'gstate-filter procedure source)
    (selecting (item source)
      (let-values (((keep? next-state) (procedure item state)))
        (set! state next-state)
        keep?)))

  (define-optional (gtake source count) ((padding (end)))
    (check-procedures 'gtake source)
    (check-count 'gtake count)
    (counting i (fx<? i count) (with-item (item source) item padding)))

  (define (gdrop source count)
    (check-procedures 'gdrop source)
    (check-count 'gdrop count)
    (selecting (item source)
      (or (fxzero? count)
          (begin (set! count (fx- count 1)) #f))))

  (define (gtake-while test source)
    (check-procedures 'gtake-while test source)
    (until-ended (with-item (item source) (if (test item) item (end)) (end))))

  (define (gdrop-while test source)
    (check-procedures 'gdrop-while test source)
    (let ((started? #f))
      (selecting (item source)
        (or started?
            (begin (set! started? (not (test item))) started?)))))

  (define-optional (gdelete unwanted source) ((same? equal?))
    (check-procedures 'gdelete source same?)
    (selecting (item source) (not (same? unwanted item))))

  (define-optional (gdelete-neighbor-dups source) ((same? equal?))
    (check-procedures 'gdelete-neighbor-dups source same?)
    (let ((previous unread))
      (selecting (item source)
        (and (or (eq? previous unread) (not (same? previous item)))
             (begin (set! previous item) #t)))))

  (define (gindex source indices)
    (check-procedures 'gindex source indices)
    (let ((position 0))
      (until-ended
       (with-item (index indices)
         (begin
           (check 'gindex (and (fixnum? index) (fx>=? index position))
                  "an index above the one before" index)
           (let loop ()
             (set! position (fx+ position 1))
             (with-item (item source)
               (if (fx>? position index) item (loop))
               (end))))
         (end)))))

  (define (gselect source choices)
    (check-procedures 'gselect source choices)
    (lambda ()
      (let loop ()
        (with-item (item source)
          (with-item (chosen? choices) (if chosen? item (loop)) (end))
          (end))))))
