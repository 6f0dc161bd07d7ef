;; This loop has generic arithmetic, so it counts, and holds on to what is live in it.
(lambda (xs start)
  (let loop ((xs xs) (sum start))
    (if (pair? xs) (loop (cdr xs) (+ sum (car xs))) sum)))
;; Nothing that could be observed would make this one faster.
(lambda (xs)
  (let loop ((xs xs))
    (if (pair? xs) (loop (cdr xs)) xs)))
