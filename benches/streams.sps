;;; Lazy streams: a sieve, Hamming's numbers, Pythagorean triples and a series.

(import (rnrs) (rnrs r5rs) (bench harness))

(define-syntax stream-cons
  (syntax-rules ()
    ((_ head tail) (cons head (delay tail)))))

(define (stream-car stream) (car stream))
(define (stream-cdr stream) (force (cdr stream)))

(define (stream-ref stream n)
  (if (= n 0) (stream-car stream) (stream-ref (stream-cdr stream) (- n 1))))

(define (stream-map f stream)
  (if (null? stream)
      '()
      (stream-cons (f (stream-car stream)) (stream-map f (stream-cdr stream)))))

(define (stream-zip f a b)
  (stream-cons (f (stream-car a) (stream-car b)) (stream-zip f (stream-cdr a) (stream-cdr b))))

(define (stream-filter keep? stream)
  (cond ((null? stream) '())
        ((keep? (stream-car stream))
         (stream-cons (stream-car stream) (stream-filter keep? (stream-cdr stream))))
        (else (stream-filter keep? (stream-cdr stream)))))

(define (stream-append-map f stream)
  (if (null? stream)
      '()
      (let next ((part (f (stream-car stream))))
        (if (null? part)
            (stream-append-map f (stream-cdr stream))
            (stream-cons (stream-car part) (next (stream-cdr part)))))))

(define (from n) (stream-cons n (from (+ n 1))))
(define (between low high) (if (> low high) '() (stream-cons low (between (+ low 1) high))))

(define (sieve stream)
  (let ((prime (stream-car stream)))
    (stream-cons prime
                 (sieve (stream-filter (lambda (n) (not (zero? (remainder n prime))))
                                       (stream-cdr stream))))))

(define (merge a b)
  (let ((x (stream-car a)) (y (stream-car b)))
    (cond ((< x y) (stream-cons x (merge (stream-cdr a) b)))
          ((> x y) (stream-cons y (merge a (stream-cdr b))))
          (else (stream-cons x (merge (stream-cdr a) (stream-cdr b)))))))

(define (hamming n)
  (define (times factor) (stream-map (lambda (x) (* x factor)) numbers))
  (define numbers (stream-cons 1 (merge (times 2) (merge (times 3) (times 5)))))
  (stream-ref numbers n))

(define (triples)
  (stream-filter (lambda (sides)
                   (apply (lambda (a b c) (= (+ (* a a) (* b b)) (* c c))) sides))
                 (stream-append-map
                  (lambda (c)
                    (stream-append-map (lambda (b)
                                         (stream-map (lambda (a) (list a b c)) (between 1 b)))
                                       (between 1 c)))
                  (from 1))))

(define (partial-sums stream)
  (let next ((sum (stream-car stream)) (stream stream))
    (stream-cons sum (let ((rest (stream-cdr stream))) (next (+ sum (stream-car rest)) rest)))))

(define (leibniz terms)
  (define signs (stream-cons 4.0 (stream-cons -4.0 signs)))
  (stream-ref (partial-sums (stream-zip / signs (stream-filter odd? (from 1)))) terms))

(check "sieve" (stream-ref (sieve (from 2)) (conceal 1800)) 15413)
(check "Hamming's numbers"
       (do ((i 0 (+ i 1)) (last #f (hamming (conceal 9999)))) ((= i 50) last))
       288325195312500000)
(check "triples" (stream-ref (triples) (conceal 95)) '(36 160 164))
(check "series" (exact (round (* 1e5 (leibniz (conceal 1000000))))) 314159)
