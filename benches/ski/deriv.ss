;; Symbolic derivatives of sums and products. SKI's list operations are global procedures that it
;; inlines; these stand for them.

(define (first x) (car x))
(define (rest x) (cdr x))
(define (join a b) (cons a b))
(define (atom? x) (not (pair? x)))
(define (same? a b) (eq? a b))

(define (each procedure items)
  (if (atom? items)
      '()
      (join (procedure (first items)) (each procedure (rest items)))))

(define (relative-derivative factor)
  (list '/ (derivative factor) factor))

(define (derivative term)
  (cond ((atom? term) (if (same? term 'x) 1 0))
        ((same? (first term) '+) (join '+ (each derivative (rest term))))
        ((same? (first term) '-) (join '- (each derivative (rest term))))
        ((same? (first term) '*)
         (list '* term (join '+ (each relative-derivative (rest term)))))
        (else (error 'derivative "unknown operator" term))))

(define polynomial '(+ (* 3 x x) (* a x x) (* b x) 5))
(define expected
  '(+ (* (* 3 x x) (+ (/ 0 3) (/ 1 x) (/ 1 x)))
      (* (* a x x) (+ (/ 0 a) (/ 1 x) (/ 1 x)))
      (* (* b x) (+ (/ 0 b) (/ 1 x)))
      0))

(do ((round 0 (+ round 1))
     (result #f (derivative polynomial)))
    ((= round 3000000) (display (if (equal? result expected) "ok" "ERROR"))))
