;;; Records with inheritance and protocols: a scene of shapes, and a bank's event queue.

(import (rnrs) (bench harness))

(define-record-type point (fields x y))

(define (point+ a b) (make-point (+ (point-x a) (point-x b)) (+ (point-y a) (point-y b))))

(define-record-type shape
  (fields serial (mutable origin))
  (protocol (lambda (new)
              (let ((count 0))
                (lambda (x y)
                  (set! count (+ count 1))
                  (new count (make-point x y)))))))

(define-record-type circle
  (parent shape)
  (fields radius)
  (protocol (lambda (base) (lambda (x y radius) ((base x y) radius)))))

(define-record-type rectangle
  (parent shape)
  (fields width height)
  (protocol (lambda (base)
              (lambda (x y width height)
                (assert (and (positive? width) (positive? height)))
                ((base x y) width height)))))

(define-record-type square
  (parent rectangle)
  (protocol (lambda (base) (lambda (x y side) ((base x y side side))))))

(define-record-type group
  (parent shape)
  (fields members)
  (protocol (lambda (base) (lambda members ((base 0 0) members)))))

(define (area shape)
  (cond ((circle? shape) (* 3 (circle-radius shape) (circle-radius shape)))
        ((rectangle? shape) (* (rectangle-width shape) (rectangle-height shape)))
        ((group? shape) (apply + (map area (group-members shape))))
        (else (assertion-violation 'area "not a shape" shape))))

(define (move! shape offset)
  (shape-origin-set! shape (point+ (shape-origin shape) offset))
  (when (group? shape)
    (for-each (lambda (member) (move! member offset)) (group-members shape))))

(define (count-hits shape target)
  (let ((dx (- (point-x target) (point-x (shape-origin shape))))
        (dy (- (point-y target) (point-y (shape-origin shape)))))
    (cond ((group? shape)
           (fold-left (lambda (n member) (+ n (count-hits member target))) 0 (group-members shape)))
          ((circle? shape) (if (<= (+ (* dx dx) (* dy dy)) (expt (circle-radius shape) 2)) 1 0))
          ((and (<= 0 dx (rectangle-width shape)) (<= 0 dy (rectangle-height shape))) 1)
          (else 0))))

(define (make-scene random depth)
  (if (zero? depth)
      (let* ((x (random 100)) (y (random 100)) (size (+ 1 (random 30))))
        (case (random 3)
          ((0) (make-circle x y size))
          ((1) (make-square x y size))
          (else (make-rectangle x y size (+ 1 (random 30))))))
      (let* ((a (make-scene random (- depth 1)))
             (b (make-scene random (- depth 1)))
             (c (make-scene random (- depth 1))))
        (make-group a b c))))

(define (animate scenes frames)
  (define random (make-random 11))
  (do ((i 0 (+ i 1))
       (total 0 (let ((scene (make-scene random 5)))
                  (do ((frame 0 (+ frame 1))
                       (total (+ total (area scene))
                              (+ total (count-hits scene (make-point 60 60)))))
                      ((= frame frames) total)
                    (move! scene (make-point 1 -1))))))
      ((= i scenes) total)))

(define-record-type event (fields time))
(define-record-type arrival (parent event) (fields number))
(define-record-type departure (parent event) (fields arrived))

(define-record-type bank
  (fields (mutable agenda) (mutable idle) (mutable line) (mutable waited))
  (protocol (lambda (new) (lambda (tellers) (new '() tellers '() 0)))))

(define (schedule! bank event)
  (bank-agenda-set! bank
                    (let insert ((events (bank-agenda bank)))
                      (if (or (null? events) (< (event-time event) (event-time (car events))))
                          (cons event events)
                          (cons (car events) (insert (cdr events)))))))

(define (total-time-in-bank customers)
  (define random (make-random 12))
  (define bank (make-bank 6))
  (define (serve! now arrived) (schedule! bank (make-departure (+ now 1 (random 50)) arrived)))
  (define (arrive! event now)
    (when (< (arrival-number event) customers)
      (schedule! bank (make-arrival (+ now (random 11)) (+ (arrival-number event) 1))))
    (cond ((zero? (bank-idle bank)) (bank-line-set! bank (append (bank-line bank) (list now))))
          (else (bank-idle-set! bank (- (bank-idle bank) 1))
                (serve! now now))))
  (define (depart! event now)
    (bank-waited-set! bank (+ (bank-waited bank) (- now (departure-arrived event))))
    (cond ((null? (bank-line bank)) (bank-idle-set! bank (+ (bank-idle bank) 1)))
          (else (serve! now (car (bank-line bank)))
                (bank-line-set! bank (cdr (bank-line bank))))))
  (schedule! bank (make-arrival 0 1))
  (do () ((null? (bank-agenda bank)) (bank-waited bank))
    (let ((event (car (bank-agenda bank))))
      (bank-agenda-set! bank (cdr (bank-agenda bank)))
      ((if (arrival? event) arrive! depart!) event (event-time event)))))

(check "shapes" (animate (conceal 1500) 30) 182804955)
(check "events" (total-time-in-bank (conceal 2000000)) 62645961)
