;; shown: running
;; The call of a global becomes a test of its value and the body, and the other call a loop.
(define (second xs) (car (cdr xs)))
(define (last-second lists found)
  (if (pair? lists) (last-second (cdr lists) (second (car lists))) found))
(display (last-second (make-list 1000000 '(1 2)) #f))
