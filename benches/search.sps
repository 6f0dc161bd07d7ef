;;; Graph search with hashtables: a puzzle's states, shortest paths, word ladders and Life.

(import (rnrs) (bench harness))

;; Gives the number of states within reach, and the distance to the farthest.
(define (explore start neighbours seen)
  (hashtable-set! seen start #t)
  (let loop ((frontier (list start)) (distance 0))
    (let ((next '()))
      (for-each (lambda (state)
                  (for-each (lambda (neighbour)
                              (unless (hashtable-contains? seen neighbour)
                                (hashtable-set! seen neighbour #t)
                                (set! next (cons neighbour next))))
                            (neighbours state)))
                frontier)
      (if (null? next)
          (list (hashtable-size seen) distance)
          (loop next (+ distance 1))))))

(define moves '#((1 3) (0 2 4) (1 5) (0 4 6) (1 3 5 7) (2 4 8) (3 7) (4 6 8) (5 7)))

(define (slide board)
  (let ((gap (- 9 (length (memv 0 board)))))
    (map (lambda (position)
           (let ((tile (list-ref board position)))
             (map (lambda (x) (cond ((= x 0) tile) ((= x tile) 0) (else x))) board)))
         (vector-ref moves gap))))

(define (board-hash board) (fold-left (lambda (hash tile) (+ (* hash 31) tile)) 0 board))

(define (heap-merge a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((<= (caar a) (caar b)) (cons* (car a) b (cdr a)))
        (else (cons* (car b) a (cdr b)))))

(define (heap-rest heap)
  (let pair-up ((heaps (cdr heap)))
    (cond ((null? heaps) '())
          ((null? (cdr heaps)) (car heaps))
          (else (heap-merge (heap-merge (car heaps) (cadr heaps)) (pair-up (cddr heaps)))))))

(define (town number) (string->symbol (string-append "town-" (number->string number))))

(define (make-roads towns)
  (let ((random (make-random 81)) (roads (make-eq-hashtable)))
    (do ((i 0 (+ i 1))) ((= i (* towns 5)) roads)
      (let* ((to (town (random towns))) (miles (+ 1 (random 100))))
        (hashtable-update! roads
                           (town (mod i towns))
                           (lambda (out) (cons (cons to miles) out))
                           '())))))

(define (total-distance roads start)
  (let ((distances (make-eq-hashtable)))
    (let loop ((heap (list (cons 0 start))))
      (cond ((null? heap)
             (let-values (((towns miles) (hashtable-entries distances)))
               (fold-left + 0 (vector->list miles))))
            ((hashtable-ref distances (cdar heap) #f) (loop (heap-rest heap)))
            (else
             (hashtable-set! distances (cdar heap) (caar heap))
             (loop (fold-left (lambda (rest road)
                                (heap-merge rest
                                            (list (cons (+ (caar heap) (cdr road)) (car road)))))
                              (heap-rest heap)
                              (hashtable-ref roads (cdar heap) '()))))))))

(define letters (string->list "aeinorst"))

(define (make-dictionary size)
  (let ((random (make-random 82)) (words (make-hashtable string-hash string=?)))
    (hashtable-set! words "stone" #t)
    (do () ((= (hashtable-size words) size) words)
      (do ((word '() (cons (list-ref letters (random 8)) word)))
          ((= (length word) 5) (hashtable-set! words (list->string word) #t))))))

(define (ladder-steps dictionary)
  (lambda (word)
    (do ((i 0 (+ i 1))
         (steps '() (append (filter (lambda (other) (hashtable-contains? dictionary other))
                                    (map (lambda (letter)
                                           (string-append (substring word 0 i)
                                                          (string letter)
                                                          (substring word (+ i 1) 5)))
                                         letters))
                            steps)))
        ((= i 5) steps))))

;; A cell is a pair of coordinates. A live one counts for one, and each live neighbour for two.
(define (next-generation cells)
  (let ((counts (make-hashtable equal-hash equal?)))
    (for-each (lambda (cell)
                (do ((dx -1 (+ dx 1))) ((> dx 1))
                  (do ((dy -1 (+ dy 1))) ((> dy 1))
                    (hashtable-update! counts
                                       (cons (+ (car cell) dx) (+ (cdr cell) dy))
                                       (lambda (n) (+ n (if (= dx dy 0) 1 2)))
                                       0))))
              cells)
    (filter (lambda (cell) (<= 5 (hashtable-ref counts cell 0) 7))
            (vector->list (hashtable-keys counts)))))

(check "sliding puzzle"
       (explore (conceal '(0 1 2 3 4 5 6 7 8)) slide (make-hashtable board-hash equal?))
       '(181440 31))
(check "shortest paths"
       (let ((roads (make-roads (conceal 10000))))
         (do ((i 0 (+ i 1)) (sum 0 (+ sum (total-distance roads (town i))))) ((= i 4) sum)))
       7610386)
(check "word ladders"
       (explore "stone"
                (ladder-steps (make-dictionary 15000))
                (make-hashtable string-hash string=?))
       '(15000 6))
(check "Life"
       (do ((i 0 (+ i 1))
            (cells (conceal '((1 . 0) (2 . 0) (0 . 1) (1 . 1) (1 . 2))) (next-generation cells)))
           ((= i 1103) (length cells)))
       116)
