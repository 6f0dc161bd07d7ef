;; build: no
(display "the first form ran")
(display #\spice)
