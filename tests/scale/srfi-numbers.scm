(import (scheme base) (only (srfi 1) every list-tabulate count) (srfi 27) (srfi 143)
        (srfi 151) (examples))

(examples "fixnums"
  (list fx-width (= fx-greatest (- (expt 2 60) 1)) (fixnum? (- fx-least 1))) => (61 #t #f)
  (list (fxneg 3) (fxabs -3) (fxsquare -3) (fxquotient -7 2) (fxremainder -7 2))
  => (-3 3 9 -3 -1)
  (fxsqrt 32) => (values 5 7)
  (fx+/carry fx-greatest 1 0) => (values -1152921504606846976 1)
  (list (fxbit-count -13) (fxbit-set? 1 2) (fxcopy-bit 2 1 #t) (fxfirst-set-bit 40))
  => (2 #t 5 3)
  (list (fxbit-field-rotate #b0111 -1 1 4) (fxbit-field-reverse 6 0 4) (fxbit-field 6 1 3))
  => (#b1011 6 3)
  (fxneg fx-least) !! fxneg
  (fxsquare fx-greatest) !! fxsquare
  (fxcopy-bit 0 0 1) !! fxcopy-bit)

(examples "bits"
  (map (lambda (operation) (operation 12 10))
       (list bitwise-eqv bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2
             bitwise-orc1 bitwise-orc2))
  => (-7 -9 -15 2 4 -5 -3)
  (list (bitwise-eqv) (bitwise-eqv 5) (bitwise-eqv 1 2 4)) => (-1 5 7)
  (list (arithmetic-shift -1 -99) (bit-count -13) (integer-length -256) (first-set-bit 0))
  => (-1 2 8 -1)
  (list (bit-set? 99 -1) (copy-bit 0 7 #f) (bit-swap 0 2 4) (any-bit-set? 3 6) (every-bit-set? 3 6))
  => (#t 6 1 #t #f)
  (map (lambda (operation) (operation #b101100 1 4))
       (list bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
             bit-field-reverse))
  => (#b110 #t #f #b100000 #b101110 #b100110)
  (list (bit-field-replace #b1111 #b10 1 3) (bit-field-replace-same #b1111 #b10 1 3)
        (bit-field-rotate #b0110 -1 0 4) (bit-field-rotate 5 3 2 2))
  => (#b1101 #b1011 #b0011 5)
  (list (bits->list 6) (bits->vector 1 2) (list->bits '(#f #t)) (vector->bits #(#t)) (bits))
  => ((#f #t #t) #(#t #f) 2 1 0)
  (= (list->bits (bits->list (expt 7 200))) (expt 7 200)) => #t
  (bitwise-fold cons '() 6) => (#t #t #f)
  (bitwise-unfold (lambda (i) (= i 5)) even? (lambda (i) (+ i 1)) 0) => #b10101
  (let ((next (make-bitwise-generator -2))) (list (next) (next) (next))) => (#f #t #t)
  (bit-field 1 3 2) !! bit-field
  (bits 1) !! bits
  (bitwise-nand 1.0 1) !! bitwise-nand)

(define (draws source)
  (let ((draw (random-source-make-integers source)))
    (list-tabulate 5 (lambda (i) (draw 1000000)))))

(define (stream i j)
  (let ((source (make-random-source)))
    (random-source-pseudo-randomize! source i j)
    (draws source)))

(define (spread-below? limit)
  (let ((numbers (list-tabulate 1000 (lambda (i) (random-integer limit)))))
    (and (every (lambda (n) (< -1 n limit)) numbers)
         (< 400 (count (lambda (n) (< (* 2 n) limit)) numbers) 600))))

(examples "random numbers"
  (map spread-below? (list 2 3000000000 (expt 2 32) (expt 10 30))) => (#t #t #t #t)
  (list (equal? (stream 0 0) (draws (make-random-source))) (equal? (stream 1 2) (stream 1 2))
        (equal? (stream 1 2) (stream 2 1)))
  => (#t #t #f)
  (let ((saved (random-source-state-ref default-random-source))
        (other (make-random-source)))
    (random-source-state-set! other saved)
    (equal? (draws other) (draws default-random-source)))
  => #t
  (let ((source (make-random-source)))
    (random-source-randomize! source)
    (equal? (draws source) (stream 0 0)))
  => #f
  (map (lambda (draw) (let ((real (draw))) (list (< 0 real 1) (exact? real))))
       (list random-real
             (random-source-make-reals default-random-source 1e-30)
             (random-source-make-reals default-random-source 1/10)))
  => ((#t #f) (#t #f) (#t #t))
  (random-integer 0) !! random-integer
  (random-source-state-set! (make-random-source) '(lecuyer-mrg32k3a 0 0 0 1 1 1))
  !! random-source-state-set!)
