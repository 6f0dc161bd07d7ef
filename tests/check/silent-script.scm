(define (f x) x)
(define (f x y) x)
(f 1 2)

(define (filter items) items)
(filter '())

(eval '(define made 1))
(display made)
