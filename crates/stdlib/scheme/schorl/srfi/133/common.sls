;;; The vector procedures that mean the same in SRFI 43 and SRFI 133.

(library (schorl srfi 133 common)
  (export make-vector vector vector? vector-ref vector-length vector-set!
          vector-append vector-fill! vector-copy! vector->list list->vector
          vector-unfold vector-unfold-right vector-reverse-copy
          vector-concatenate vector-empty? vector=
          vector-index vector-index-right vector-skip vector-skip-right
          vector-binary-search vector-any vector-every
          vector-swap! vector-reverse! vector-reverse-copy!
          reverse-vector->list reverse-list->vector)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl ranges)
          (schorl traversal) (schorl vectors) (only (schorl lists) for-each)
          (schorl srfi arguments) (schorl srfi 133 loops))

  ;;; Constructors

  (define (vector-unfold procedure size . seeds)
    (check-size 'vector-unfold size)
    (let ((result ($make-vector size 0)))
      (unfold-into! 'vector-unfold procedure result 0 size 1 seeds)
      result))

  (define (vector-unfold-right procedure size . seeds)
    (check-size 'vector-unfold-right size)
    (let ((result ($make-vector size 0)))
      (unfold-into! 'vector-unfold-right procedure result (fx- size 1) -1 -1 seeds)
      result))

  (define-ranged (vector-reverse-copy vector)
    (start end (checked-vector-length 'vector-reverse-copy vector))
    (let ((copy (vector-copy vector start end)))
      (vector-reverse! copy)
      copy))

  (define (vector-concatenate vectors)
    (check-list 'vector-concatenate vectors)
    (for-each (lambda (vector) (checked-vector-length 'vector-concatenate vector))
              vectors)
    ($apply vector-append vectors))

  ;;; Predicates

  (define (vector-empty? vector)
    (fxzero? (checked-vector-length 'vector-empty? vector)))

  (define (vector= same? . vectors)
    (check-procedures 'vector= same?)
    (for-each (lambda (vector) (checked-vector-length 'vector= vector)) vectors)
    (let loop ((vectors vectors))
      (or (null? vectors)
          (null? (cdr vectors))
          (and (fx=? (vector-length (car vectors)) (vector-length (cadr vectors)))
               (not (vector-skip same? (car vectors) (cadr vectors)))
               (loop (cdr vectors))))))

  ;;; Searching

  (define-syntax define-finders
    (syntax-rules ()
      ((_ name name-right found?)
       (begin
         (define-vector-loop (name) (call size)
           (let loop ((i 0))
             (and (fx<? i size)
                  (if (found? (call i)) i (loop (fx+ i 1))))))
         (define-vector-loop (name-right) (call size)
           (let loop ((i (fx- size 1)))
             (and (fx>=? i 0)
                  (if (found? (call i)) i (loop (fx- i 1))))))))))

  (define-finders vector-index vector-index-right and)
  (define-finders vector-skip vector-skip-right not)

  (define-syntax define-quantifier
    (syntax-rules ()
      ((_ name connective)
       (define-vector-loop (name) (call size)
         (let loop ((i 0))
           (cond ((fx=? i size) (connective))
                 ((fx=? (fx+ i 1) size) (call i))
                 (else (connective (call i) (loop (fx+ i 1))))))))))

  (define-quantifier vector-any or)
  (define-quantifier vector-every and)

  (define-ranged (vector-binary-search vector value compare)
    (start end (checked-vector-length 'vector-binary-search vector))
    (check-procedures 'vector-binary-search compare)
    (let loop ((low start) (high end))
      (and (fx<? low high)
           (let* ((middle (fxarithmetic-shift-right (fx+ low high) 1))
                  (order (compare (vector-ref vector middle) value)))
             (check 'vector-binary-search (real? order)
                    "the comparison to return a real number" order)
             (cond ((negative? order) (loop (fx+ middle 1) high))
                   ((positive? order) (loop low middle))
                   (else middle))))))

  ;;; Mutators

  (define (swap! vector i j)
    (let ((held (vector-ref vector i)))
      (vector-set! vector i (vector-ref vector j))
      (vector-set! vector j held)))

  (define (vector-swap! vector i j)
    (let ((last (fx- (checked-vector-length 'vector-swap! vector) 1)))
      (check-index 'vector-swap! i last)
      (check-index 'vector-swap! j last)
      (swap! vector i j)))

  (define-ranged (vector-reverse! vector)
    (start end (checked-vector-length 'vector-reverse! vector))
    (do ((i start (fx+ i 1))
         (j (fx- end 1) (fx- j 1)))
        ((fx>=? i j))
      (swap! vector i j)))

  (define-ranged (vector-reverse-copy! to at from)
    (start end (checked-vector-length 'vector-reverse-copy! from))
    (check-room 'vector-reverse-copy! at (fx- end start)
                (checked-vector-length 'vector-reverse-copy! to))
    (move-elements! to at from start end)
    (vector-reverse! to at (fx+ at (fx- end start))))

  ;;; Conversion

  (define-ranged (reverse-vector->list vector)
    (start end (checked-vector-length 'reverse-vector->list vector))
    (do ((i start (fx+ i 1))
         (list '() (cons (vector-ref vector i) list)))
        ((fx>=? i end) list)))

  (define (reverse-list->vector list)
    (check-list 'reverse-list->vector list)
    (let ((vector (list->vector list)))
      (vector-reverse! vector)
      vector)))
