;;; What random programs import, on Schorl and on Chez Scheme. What is printed in braces need only
;;; be the same on Schorl.
(library (prelude)
  (export run-programs repeat note hidden zero setting first-four map-in-order vector-map-in-order)
  (import (chezscheme))

  ;; No compiler can know what these give.
  (define identities (vector (lambda (x) x)))
  (define (hidden x) ((vector-ref identities 0) x))
  (define zero (box 0))

  (define setting (make-parameter 1))

  (define (first-four list)
    (let take ([list list] [count 4])
      (if (or (null? list) (= count 0))
          '()
          (let ([first (car list)])
            (cons first (take (cdr list) (- count 1)))))))

  (define (map-in-order procedure list)
    (unless (and (procedure? procedure) (list? list))
      (map procedure list))
    (reverse (fold-left (lambda (done x) (cons (procedure x) done)) '() list)))

  (define (vector-map-in-order procedure vector)
    (unless (and (procedure? procedure) (vector? vector))
      (vector-map procedure vector))
    (let next ([index 0] [done '()])
      (if (= index (vector-length vector))
          (list->vector (reverse done))
          (next (+ index 1) (cons (procedure (vector-ref vector index)) done)))))

  (define (print-number x)
    (cond [(and (flonum? x) (fl<? 0.0 (flabs x) 1e-300))
           (display "tiny:")
           (write (fl* x 1e300))]
          [(and (exact? x) (real? x)
                (> (+ (bitwise-length (numerator x)) (bitwise-length (denominator x))) 300))
           (display "huge:")
           (write (mod (+ (numerator x) (* 3 (denominator x))) 1000000007))]
          [else (write x)]))

  ;; Data may be cyclic or share without bound, so this prints only so many objects.
  (define (print x)
    (define left 60)
    (define (print-all open items close)
      (display open)
      (let next ([items items])
        (cond [(or (null? items) (<= left 0))]
              [(pair? items) (print-one (car items)) (display " ") (next (cdr items))]
              [else (display ". ") (print-one items)]))
      (display close))
    (define (fields record type)
      (if type
          (append (fields record (record-type-parent type))
                  (map (lambda (index) ((record-accessor type index) record))
                       (iota (vector-length (record-type-field-names type)))))
          '()))
    (define (print-one x)
      (set! left (- left 1))
      (cond [(number? x) (print-number x)]
            [(pair? x) (print-all "(" x ")")]
            [(vector? x) (print-all "#(" (vector->list x) ")")]
            [(box? x) (print-all "#&" (list (unbox x)) "")]
            [(char? x) (display "char:") (write (char->integer x))]
            [(string? x) (print-all "string(" (string->list x) ")")]
            [(bytevector? x) (print-bytes x)]
            [(procedure? x) (display "procedure")]
            [(condition? x) (print-condition x)]
            [(record? x) (print-all "[" (fields x (record-rtd x)) "]")]
            [else (write x)]))
    ;; As flonums, which hides how one NaN differs from another.
    (define (print-bytes x)
      (print-all "bytes("
                 (map (lambda (index) (bytevector-ieee-double-native-ref x index)) '(0 8 16 24))
                 ")"))
    (define (print-condition c)
      (let ([who (and (who-condition? c) (condition-who c))] [before left])
        (display (cond [(syntax-violation? c) "invalid-syntax"] [(eq? who 'mine) "mine"] [else "fault"]))
        (display "{")
        (write (list who (assertion-violation? c) (and (message-condition? c) (condition-message c))))
        (when (irritants-condition? c)
          (print-one (condition-irritants c)))
        (display "}")
        (set! left before)))
    (print-one x))

  (define (print-line x)
    (print x)
    (newline))

  ;; By way of apply, or stress would spend most of its time on inlining the printer.
  (define (note x)
    (apply (vector-ref printers 0) (list x)))
  (define printers (vector print-line))

  (define (attempt thunk)
    (guard (c [#t (display "raised ") (note c)])
      (thunk)))

  (define (repeat count procedure)
    (do ([turn 0 (+ turn 1)]) ((= turn count))
      (attempt (lambda () (note (call-with-values (lambda () (procedure turn)) list))))))

  (define (load-without-warnings file)
    (with-exception-handler
      (lambda (c) (unless (warning? c) (raise-continuable c)))
      (lambda () (load file))))

  ;; A line of "=" follows the output of each.
  (define (run-programs files)
    (timer-interrupt-handler (lambda () (hidden (make-vector 20 1.5)) (set-timer 7)))
    (for-each (lambda (file)
                (attempt (lambda () (load-without-warnings file)))
                (display "\n=\n")
                (flush-output-port))
              files)))
