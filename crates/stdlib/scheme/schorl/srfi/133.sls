;;; SRFI 133: the vector library that agrees with R7RS.

(library (schorl srfi 133)
  (export vector-copy vector->string string->vector vector-append-subvectors
          vector-fold vector-fold-right vector-map! vector-count vector-cumulate
          vector-partition vector-unfold! vector-unfold-right!
          (rename (r7rs:vector-map vector-map)
                  (r7rs:vector-for-each vector-for-each)))
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl ranges)
          (schorl vectors) (schorl srfi arguments) (schorl srfi 133 loops)
          (schorl srfi 133 common))

  (export (import (schorl srfi 133 common)))

  (define (vector-append-subvectors . arguments)
    (define who 'vector-append-subvectors)
    (let loop ((rest arguments) (at 0))
      (cond ((null? rest) ($make-vector at 0))
            ((and (pair? (cdr rest)) (pair? (cddr rest)))
             (let ((vector (car rest)) (start (cadr rest)) (end (caddr rest)))
               (check-range who start end (checked-vector-length who vector))
               (let ((result (loop (cdddr rest) (fx+ at (fx- end start)))))
                 (move-elements! result at vector start end)
                 result)))
            (else (fail who "expected a vector, a start and an end, got" rest)))))

  (define-vector-folds (vector-fold vector-fold-right vector-map! vector-count) i ())

  (define (vector-cumulate combine seed vector)
    (check-procedures 'vector-cumulate combine)
    (let ((result ($make-vector (checked-vector-length 'vector-cumulate vector) 0)))
      (let loop ((i 0) (state seed))
        (if (fx<? i (vector-length vector))
            (let ((state (combine state (vector-ref vector i))))
              (vector-set! result i state)
              (loop (fx+ i 1) state))
            result))))

  ;; Those that fail are stored from the end, and then turned around.
  (define (vector-partition test vector)
    (check-procedures 'vector-partition test)
    (let* ((size (checked-vector-length 'vector-partition vector))
           (result ($make-vector size 0)))
      (let loop ((i 0) (front 0) (back (fx- size 1)))
        (if (fx<? i size)
            (let ((element (vector-ref vector i)))
              (cond ((test element)
                     (vector-set! result front element)
                     (loop (fx+ i 1) (fx+ front 1) back))
                    (else
                     (vector-set! result back element)
                     (loop (fx+ i 1) front (fx- back 1)))))
            (begin
              (vector-reverse! result front)
              (values result front))))))

  (define (vector-unfold! procedure vector start end . seeds)
    (check-range 'vector-unfold! start end
                 (checked-vector-length 'vector-unfold! vector))
    (unfold-into! 'vector-unfold! procedure vector start end 1 seeds))

  (define (vector-unfold-right! procedure vector start end . seeds)
    (check-range 'vector-unfold-right! start end
                 (checked-vector-length 'vector-unfold-right! vector))
    (unfold-into! 'vector-unfold-right! procedure vector
                  (fx- end 1) (fx- start 1) -1 seeds)))
