(define (size) (ftype-sizeof point))
(size)
