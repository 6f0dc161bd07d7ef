(import (chezscheme) (cases))

(define plain (make-parameter 1))
(define doubled (make-thread-parameter 1 (lambda (n) (* n 2))))
(define by-hand (let ((value 'outer)) (case-lambda (() value) ((new) (set! value new)))))

(cases
 (begin (plain 2) (plain)) (make-parameter 1 2) (parameterize () 1) (parameterize ((1 2)) 3)
 (parameterize ((by-hand 'inner)) (by-hand)) (by-hand)
 (parameterize ((doubled 5)) (doubled)) (doubled)
 (parameterize ((plain 3) (by-hand (plain))) (plain 4) (values (plain) (by-hand))) (plain)
 (parameterize ((plain 5) (plain 6)) (plain)) (plain)
 (guard (raised (#t (plain))) (parameterize ((plain 7)) (raise 'out)))
 (let ((again #f) (seen '()))
   (parameterize ((plain 10))
     (call/cc (lambda (k) (set! again k)))
     (plain (+ (plain) 1))
     (set! seen (cons (plain) seen)))
   (set! seen (cons (plain) seen))
   (if (< (length seen) 4) (again #f) seen))
 (virtual-register-count) (virtual-register 15) (virtual-register 16) (set-virtual-register! -1 0)
 (begin (set-virtual-register! 3 'kept) (virtual-register 3)))

(define (interrupts-disabled)
  (let ((count (disable-interrupts))) (enable-interrupts) (- count 1)))

(define (wound . critical?)
  (let ((counts '()))
    (define (note!) (set! counts (cons (interrupts-disabled) counts)))
    (apply dynamic-wind (append critical? (list note! note! note!)))
    (note!)
    counts))

(cases
 (wound) (wound #f) (wound #t) (dynamic-wind #t void (lambda () (values 1 2)) void)
 (dynamic-wind #t 1 2 3) (guard (raised (#t (interrupts-disabled))) (dynamic-wind #t void (lambda () (raise 1)) void)))
