;; options: --max-heap 32M
(import (scheme base) (only (srfi 1) cons* unfold) (srfi 41) (srfi 158) (examples))

(define (front stream) (stream->list 4 stream))
(define naturals (stream-from 0))
(define-stream (count-down n) (if (zero? n) (stream 'end) (count-down (- n 1))))

(examples "streams"
  (let* ((runs 0) (lazy (stream-cons (begin (set! runs (+ runs 1)) 'a) (car '()))))
    (list (stream-pair? lazy) runs (stream-car lazy) (stream-car lazy) runs))
  => (#t 0 a a 1)
  (list (stream? 1) (stream-null? stream-null) (stream-length (stream (car '()) 2))) => (#f #t 2)
  (map front (list (list->stream '(1 2)) (port->stream (open-input-string "a"))
                   (stream-constant 1 2 3) (stream-constant) (stream-range 3 0)
                   (stream-range 0 1 1/2) (stream-iterate - 1)
                   (stream-unfold - positive? (lambda (n) (- n 1)) 2)))
  => ((1 2) (#\a) (1 2 3 1) () (3 2 1) (0 1/2) (1 -1 1 -1) (-2 -1))
  (map front (list (stream-append (stream 9) stream-null naturals)
                   (stream-concat (stream-map stream-constant naturals))
                   (stream-drop 2 naturals) (stream-drop 2 (stream 1)) (stream-take 2 naturals)
                   (stream-drop-while even? naturals) (stream-take-while even? naturals)
                   (stream-filter odd? naturals) (stream-map + naturals (stream 5 6))
                   (stream-reverse (stream 1 2)) (stream-scan + 0 (stream 1 2))
                   (stream-zip naturals (stream 'a))))
  => ((9 0 1 2) (0 0 0 0) (2 3 4 5) () (0 1) (1 2 3 4) (0) (1 3 5 7) (5 7) (2 1) (0 1 3) ((0 a)))
  (stream->list (stream-of (list a b) (a in (stream 1 2 3)) (odd? a) (c is (- a)) (b in (stream c 0))))
  => ((1 -1) (1 0) (3 -3) (3 0))
  (map (lambda (source)
         (stream-match source
           (() 'empty)
           ((a) (odd? a) 'odd)
           ((_ _ c . rest) (list c (stream-car rest)))
           (whole (stream-length whole))))
       (list stream-null (stream 1) (stream 2) naturals))
  => (empty odd 1 (2 3))
  (let-values ((parts (stream-unfolds
                       (lambda (n)
                         (values (+ n 1) (and (odd? n) (list n)) (if (< n 1) '(a b) '())))
                       0)))
    (map front parts))
  => ((1 3 5 7) (a b))
  (let ((seen '()))
    (stream-for-each (lambda pair (set! seen (cons pair seen))) naturals (stream 'a 'b))
    (list seen (stream-fold list 0 (stream 1 2))))
  => (((1 b) (0 a)) ((0 1) 2))
  ;; Each of these would fill the heap if it held on to what it has passed.
  (stream-car (count-down 2000000)) => end
  (stream-ref (stream-from 0) 2000000) => 2000000
  (stream-car (stream-filter (lambda (n) (= n 2000000)) (stream-from 0))) => 2000000
  (stream-length (stream-map - (stream-drop 1000000 (stream-range 0 2000000)))) => 1000000
  (stream-car stream-null) !! stream-car
  (stream-pair? (stream-cdr (stream-cons 1 2))) !! stream-pair?
  (stream-ref (stream 1) 1) !! stream-ref
  (stream-map - '(1)) !! stream-map
  (stream-match (stream 1) (() 0)) !! stream-match)

(define (some) (generator 1 2 3 4 5))
(define (all . generators) (map (lambda (next) (generator->list next 6)) generators))

(define (accumulate accumulator . items)
  (for-each accumulator items)
  (accumulator (eof-object)))

(examples "generators"
  (all (generator) (circular-generator 1 2) (make-iota-generator 2 1 0.5)
       (make-range-generator 1) (make-range-generator 1 4 2) (vector->generator #(1 2 3) 1)
       (reverse-vector->generator #(1 2 3) 0 2) (string->generator "a")
       (bytevector->generator #u8(7)) (make-for-each-generator vector-for-each #(1 2))
       (make-unfold-generator null? length cdr '(a b)))
  => (() (1 2 1 2 1 2) (1.0 1.5) (1 2 3 4 5 6) (1 3) (2 3) (2 1) (#\a) (7) (1 2) (2 1))
  (let ((next (make-coroutine-generator (lambda (yield) (yield 1)))))
    (list (next) (eof-object? (next)) (eof-object? (next))))
  => (1 #t #t)
  (generator-fold + 0 (make-coroutine-generator
                       (lambda (yield) (do ((i 0 (+ i 1))) ((= i 500000)) (yield 1)))))
  => 500000
  (all (gcons* 'a (generator 1)) (gappend (generator 1) (generator) (generator 2))
       (gflatten (generator '(1) '() '(2 3))) (ggroup (some) 3) (ggroup (some) 3 0)
       (gmerge < (generator 1 4) (generator 2) (generator 0 3)) (gmap + (some) (generator 10))
       (gcombine (lambda (n sum) (values (+ n sum) (+ n sum))) 0 (some)))
  => ((a 1) (1 2) (1 2 3) ((1 2 3) (4 5)) ((1 2 3) (4 5 0)) (0 1 2 3 4) (11) (1 3 6 10 15))
  (all (gfilter odd? (some)) (gremove odd? (some))
       (gstate-filter (lambda (n keep?) (values keep? (not keep?))) #f (some))
       (gtake (some) 2) (gtake (generator 1) 2 0) (gdrop (some) 3) (gtake-while odd? (some))
       (gdrop-while odd? (some)) (gdelete 3 (some) <)
       (gdelete-neighbor-dups (generator 1 1 2 1)) (gindex (some) (generator 0 3 9))
       (gselect (some) (generator #f #t)))
  => ((1 3 5) (2 4) (2 4) (1 2) (1 0) (4 5) (1) (2 3 4 5) (1 2 3) (1 2 1) (1 4) (2))
  (list (generator->reverse-list (some) 2) (generator->vector (some) 1)
        (generator->string (generator #\a)) (generator-fold cons* '() (some) (generator 'a))
        (generator-map->list - (generator 1 2)) (generator-find even? (some))
        (generator-count odd? (some)) (generator-any even? (some)) (generator-every - (some))
        (generator-unfold (generator 1 2) unfold))
  => ((2 1) #(1) "a" (1 a) (-1 -2) 2 3 #t -5 (1 2))
  (let* ((v (vector 0 0 0)) (count (generator->vector! v 1 (some)))) (list count v))
  => (2 #(0 1 2))
  (map (lambda (accumulator) (accumulate accumulator 2 3))
       (list (count-accumulator) (list-accumulator) (reverse-list-accumulator)
             (vector-accumulator) (reverse-vector-accumulator) (bytevector-accumulator)
             (vector-accumulator! (vector 0 0 0) 1) (bytevector-accumulator! (bytevector 0 0) 0)
             (sum-accumulator) (product-accumulator) (make-accumulator max 0 -)))
  => (2 (2 3) (3 2) #(2 3) #(3 2) #u8(2 3) #(0 2 3) #u8(2 3) 5 6 -3)
  (accumulate (string-accumulator) #\a #\b) => "ab"
  (gtake '(1) 1) !! gtake
  (all (gindex (some) (generator 1 1))) !! gindex
  (accumulate (vector-accumulator! (vector 0) 0) 1 2) !! vector-accumulator!)
