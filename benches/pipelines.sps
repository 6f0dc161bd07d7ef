;;; Queries over lists, as pipelines of `map`, `filter`, folds and sorts with small closures.

(import (rnrs) (bench harness))

(define (range low high) (if (>= low high) '() (cons low (range (+ low 1) high))))
(define (take items n)
  (if (or (zero? n) (null? items)) '() (cons (car items) (take (cdr items) (- n 1)))))
(define (append-map f items) (apply append (map f items)))
(define (sum items) (fold-left + 0 items))
(define (compose f g) (lambda (x) (f (g x))))
(define (curry f . first) (lambda rest (apply f (append first rest))))
(define (by key less?) (lambda (a b) (less? (key a) (key b))))

(define-syntax through
  (syntax-rules ()
    ((_ value) value)
    ((_ value (f argument ...) step ...) (through (f argument ... value) step ...))))

;; Gives a list of (key item ...).
(define (group-by key items)
  (fold-right (lambda (item groups)
                (let ((k (key item)))
                  (if (and (pair? groups) (= k (caar groups)))
                      (cons (cons* k item (cdar groups)) (cdr groups))
                      (cons (list k item) groups))))
              '()
              (list-sort (by key <) items)))

;; An order is an association list.
(define (field name) (lambda (order) (cdr (assq name order))))

(define (make-orders count)
  (define random (make-random 51))
  (do ((id 0 (+ id 1))
       (orders '() (let* ((customer (random 200))
                          (region (list-ref '(north east south west) (random 4)))
                          (quantity (+ 1 (random 9)))
                          (price (+ 100 (random 5000))))
                     (cons `((id . ,id) (customer . ,customer) (region . ,region)
                             (quantity . ,quantity) (price . ,price))
                           orders))))
      ((= id count) orders)))

(define (amount order) (* ((field 'quantity) order) ((field 'price) order)))

(define (best-customers orders regions least)
  (through orders
           (filter (lambda (order) (memq ((field 'region) order) regions)))
           (remp (compose (curry > least) amount))
           (group-by (field 'customer))
           (map (lambda (group) (cons (car group) (sum (map amount (cdr group))))))
           (list-sort (by cdr >))
           ((lambda (ranking) (take ranking 3)))))

(define (quicksort less? items)
  (if (null? items)
      '()
      (let-values (((low high) (partition (lambda (x) (less? x (car items))) (cdr items))))
        (append (quicksort less? low) (cons (car items) (quicksort less? high))))))

(define (median-gap orders)
  (let* ((prices (quicksort < (map amount orders)))
         (gaps (list->vector (map - (cdr prices) (reverse (cdr (reverse prices)))))))
    (vector-ref (vector-sort < gaps) (div (vector-length gaps) 2))))

(define (queens n)
  (define (safe? column placed)
    (for-all (lambda (other distance) (not (memv (abs (- column other)) (list 0 distance))))
             placed
             (range 1 (+ (length placed) 1))))
  (fold-left (lambda (boards row)
               (append-map (lambda (placed)
                             (through (range 0 n)
                                      (filter (lambda (column) (safe? column placed)))
                                      (map (lambda (column) (cons column placed)))))
                           boards))
             '(())
             (range 0 n)))

(define (subsets items)
  (fold-right (lambda (item sets) (append sets (map (curry cons item) sets))) '(()) items))

(define (count-subsets items target)
  (through (subsets items) (map sum) (filter (curry = target)) (length)))

(define orders (make-orders (conceal 4000)))

(check "ranking"
       (through (range 0 400)
                (append-map (lambda (i) (best-customers orders '(north west south) (* i 20))))
                (map cdr)
                (sum))
       412261731)
(check "sorting"
       (sum (map (lambda (i) (median-gap (list-tail orders (* i 10)))) (range 0 200)))
       1494)
(check "queens" (length (queens (conceal 10))) 724)
(check "subsets" (sum (map (curry count-subsets (range 1 15)) (range 0 106))) 16384)
