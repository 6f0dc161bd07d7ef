;;; Persistent trees: a red-black map with a comparison procedure, an AVL set, and a leftist heap.

(import (rnrs) (bench harness))

(define-record-type node (fields colour left key value right))

(define (red? tree) (and tree (eq? (node-colour tree) 'red)))

(define (rebuild node colour left right)
  (make-node colour left (node-key node) (node-value node) right))

(define (balance node left right)
  (define (lift a x b y c z d) (rebuild y 'red (rebuild x 'black a b) (rebuild z 'black c d)))
  (cond ((red? node) (rebuild node 'red left right))
        ((and (red? left) (red? (node-left left)))
         (let ((x (node-left left)))
           (lift (node-left x) x (node-right x) left (node-right left) node right)))
        ((and (red? left) (red? (node-right left)))
         (let ((y (node-right left)))
           (lift (node-left left) left (node-left y) y (node-right y) node right)))
        ((and (red? right) (red? (node-left right)))
         (let ((y (node-left right)))
           (lift left node (node-left y) y (node-right y) right (node-right right))))
        ((and (red? right) (red? (node-right right)))
         (let ((z (node-right right)))
           (lift left node (node-left right) right (node-left z) z (node-right z))))
        (else (rebuild node 'black left right))))

(define (map-set less? tree key value)
  (let ((root (let insert ((tree tree))
                (cond ((not tree) (make-node 'red #f key value #f))
                      ((less? key (node-key tree))
                       (balance tree (insert (node-left tree)) (node-right tree)))
                      ((less? (node-key tree) key)
                       (balance tree (node-left tree) (insert (node-right tree))))
                      (else
                       (make-node (node-colour tree)
                                  (node-left tree) key value (node-right tree)))))))
    (rebuild root 'black (node-left root) (node-right root))))

(define (map-ref less? tree key default)
  (cond ((not tree) default)
        ((less? key (node-key tree)) (map-ref less? (node-left tree) key default))
        ((less? (node-key tree) key) (map-ref less? (node-right tree) key default))
        (else (node-value tree))))

(define (map-fold f seed tree)
  (if tree
      (map-fold f
                (f (node-key tree) (node-value tree) (map-fold f seed (node-left tree)))
                (node-right tree))
      seed))

(define (count-collisions less? make-key times)
  (do ((i 0 (+ i 1))
       (counts #f (let ((key (make-key)))
                    (map-set less? counts key (+ 1 (map-ref less? counts key 0))))))
      ((= i times) (map-fold (lambda (key count sum) (+ sum (* count (- count 1)))) 0 counts))))

;; An AVL tree is () or (height left item right).
(define (height tree) (if (null? tree) 0 (car tree)))
(define left cadr)
(define item caddr)
(define right cadddr)
(define (join l x r) (list (+ 1 (max (height l) (height r))) l x r))

(define (rotate-left tree)
  (let ((r (right tree))) (join (join (left tree) (item tree) (left r)) (item r) (right r))))

(define (rotate-right tree)
  (let ((l (left tree))) (join (left l) (item l) (join (right l) (item tree) (right tree)))))

(define (lean tree) (- (height (right tree)) (height (left tree))))

(define (join-balanced l x r)
  (case (- (height r) (height l))
    ((2) (rotate-left (join l x (if (negative? (lean r)) (rotate-right r) r))))
    ((-2) (rotate-right (join (if (positive? (lean l)) (rotate-left l) l) x r)))
    (else (join l x r))))

(define (remove-least tree)
  (if (null? (left tree))
      (values (item tree) (right tree))
      (let-values (((least rest) (remove-least (left tree))))
        (values least (join-balanced rest (item tree) (right tree))))))

;; Adds x if the set lacks it, and removes it otherwise.
(define (toggle tree x)
  (cond ((null? tree) (join '() x '()))
        ((< x (item tree)) (join-balanced (toggle (left tree) x) (item tree) (right tree)))
        ((> x (item tree)) (join-balanced (left tree) (item tree) (toggle (right tree) x)))
        ((null? (right tree)) (left tree))
        (else (let-values (((least rest) (remove-least (right tree))))
                (join-balanced (left tree) least rest)))))

(define (size tree) (if (null? tree) 0 (+ (size (left tree)) 1 (size (right tree)))))

(define-record-type heap (fields rank least left right))

(define (rank heap) (if heap (heap-rank heap) 0))

(define (heap-merge a b)
  (cond ((not a) b)
        ((not b) a)
        ((> (heap-least a) (heap-least b)) (heap-merge b a))
        (else (let ((l (heap-left a)) (r (heap-merge (heap-right a) b)))
                (if (< (rank l) (rank r))
                    (make-heap (+ (rank l) 1) (heap-least a) r l)
                    (make-heap (+ (rank r) 1) (heap-least a) l r))))))

(define (median random count)
  (do ((i 0 (+ i 1)) (heap #f (heap-merge heap (make-heap 1 (random 1000000) #f #f))))
      ((= i count)
       (do ((i 0 (+ i 2)) (heap heap (heap-merge (heap-left heap) (heap-right heap))))
           ((>= i count) (heap-least heap))))))

(define random (make-random 31))

(check "map of numbers" (count-collisions < (lambda () (random 20000)) (conceal 400000)) 7995082)
(check "map of strings"
       (count-collisions string<? (lambda () (number->string (random 5000))) (conceal 100000))
       2001972)
(check "set"
       (do ((i 0 (+ i 1)) (set '() (toggle set (random 10000)))) ((= i 600000) (size set)))
       5034)
(check "heap" (median random (conceal 200000)) 500253)
