;;; Generic arithmetic on flonums: bodies under gravity, linear equations, heat, and curve fitting.

(import (rnrs) (bench harness))

(define (millionths x) (exact (round (* x 1e6))))
(define (square x) (* x x))

(define-record-type body
  (fields mass (mutable x) (mutable y) (mutable z) (mutable vx) (mutable vy) (mutable vz)))

(define (make-system)
  (cons (make-body 100.0 0.0 0.0 0.0 0.0 0.0 0.0)
        (map (lambda (r) (make-body (/ 0.01 r) r 0.0 (/ r 50) 0.0 (sqrt (/ 100 r)) 0.0))
             '(2.0 5.0 9.0 16.0 30.0))))

(define (for-each-pair visit items)
  (unless (null? items)
    (for-each (lambda (other) (visit (car items) other)) (cdr items))
    (for-each-pair visit (cdr items))))

(define (push! body scale dx dy dz)
  (body-vx-set! body (+ (body-vx body) (* scale dx)))
  (body-vy-set! body (+ (body-vy body) (* scale dy)))
  (body-vz-set! body (+ (body-vz body) (* scale dz))))

(define (advance! bodies dt)
  (for-each-pair (lambda (a b)
                   (let* ((dx (- (body-x b) (body-x a)))
                          (dy (- (body-y b) (body-y a)))
                          (dz (- (body-z b) (body-z a)))
                          (distance (sqrt (+ (square dx) (square dy) (square dz))))
                          (scale (/ dt (* distance distance distance))))
                     (push! a (* scale (body-mass b)) dx dy dz)
                     (push! b (- (* scale (body-mass a))) dx dy dz)))
                 bodies)
  (for-each (lambda (body)
              (body-x-set! body (+ (body-x body) (* dt (body-vx body))))
              (body-y-set! body (+ (body-y body) (* dt (body-vy body))))
              (body-z-set! body (+ (body-z body) (* dt (body-vz body)))))
            bodies))

(define (kinetic-energy bodies)
  (apply + (map (lambda (body)
                  (* 1/2
                     (body-mass body)
                     (+ (square (body-vx body)) (square (body-vy body)) (square (body-vz body)))))
                bodies)))

(define (orbit steps)
  (let ((bodies (make-system)))
    (do ((i 0 (+ i 1))) ((= i steps) (kinetic-energy bodies))
      (advance! bodies 0.001))))

(define (tabulate n entry)
  (do ((result (make-vector n)) (i 0 (+ i 1))) ((= i n) result)
    (vector-set! result i (entry i))))

(define (make-matrix rows columns entry)
  (tabulate rows (lambda (i) (tabulate columns (lambda (j) (entry i j))))))

(define (ref matrix i j) (vector-ref (vector-ref matrix i) j))
(define (store! matrix i j x) (vector-set! (vector-ref matrix i) j x))

(define (sum-over low high term)
  (do ((i low (+ i 1)) (sum 0 (+ sum (term i)))) ((>= i high) sum)))

;; Gaussian elimination with partial pivoting. The last column is the right-hand side.
(define (solve! matrix)
  (define n (vector-length matrix))
  (do ((k 0 (+ k 1))) ((= k n))
    (let ((pivot (do ((i k (+ i 1))
                      (best k (if (> (abs (ref matrix i k)) (abs (ref matrix best k))) i best)))
                     ((= i n) best)))
          (row (vector-ref matrix k)))
      (vector-set! matrix k (vector-ref matrix pivot))
      (vector-set! matrix pivot row))
    (do ((i (+ k 1) (+ i 1))) ((= i n))
      (let ((factor (/ (ref matrix i k) (ref matrix k k))))
        (do ((j k (+ j 1))) ((> j n))
          (store! matrix i j (- (ref matrix i j) (* factor (ref matrix k j))))))))
  (do ((x (make-vector n 0.0)) (i (- n 1) (- i 1))) ((< i 0) x)
    (vector-set! x i (/ (- (ref matrix i n)
                           (sum-over (+ i 1) n (lambda (j) (* (ref matrix i j) (vector-ref x j)))))
                        (ref matrix i i)))))

(define (sum-of-solution n)
  (let* ((random (make-random 41))
         (x (solve! (make-matrix n (+ n 1) (lambda (i j) (- (/ (random 1000) 500.0) 1))))))
    (sum-over 0 n (lambda (i) (vector-ref x i)))))

;; The temperature near the one hot edge of a plate.
(define (heat n steps)
  (do ((step 0 (+ step 1))
       (plate (make-matrix n n (lambda (i j) (if (= i 0) 100.0 0.0)))
              (make-matrix n n (lambda (i j)
                                 (if (and (< 0 i (- n 1)) (< 0 j (- n 1)))
                                     (/ (+ (ref plate (- i 1) j) (ref plate (+ i 1) j)
                                           (ref plate i (- j 1)) (ref plate i (+ j 1)))
                                        4)
                                     (ref plate i j))))))
      ((= step steps) (ref plate 5 (div n 2)))))

(define (dot a b) (fold-left + 0 (map * a b)))

;; Fits a parabola to points of the sine by gradient descent.
(define (fit rounds)
  (let* ((xs (vector->list (tabulate 50 (lambda (i) (/ i 25.0)))))
         (inputs (map (lambda (x) (list 1.0 x (square x))) xs))
         (outputs (map sin xs)))
    (define (improve weights input output)
      (let ((miss (- (dot weights input) output)))
        (map (lambda (weight x) (- weight (* 0.01 miss x))) weights input)))
    (do ((i 0 (+ i 1)) (weights '(0.0 0.0 0.0) (fold-left improve weights inputs outputs)))
        ((= i rounds) weights))))

(check "gravity" (millionths (orbit (conceal 80000))) 153679)
(check "equations" (millionths (sum-of-solution (conceal 250))) 153765998)
(check "heat" (millionths (heat 80 (conceal 500))) 75119348)
(check "curve fitting" (map millionths (fit (conceal 20000))) '(-38764 1271089 -394147))
