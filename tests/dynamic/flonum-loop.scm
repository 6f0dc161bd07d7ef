;; These numbers are too small to be immediate, so generic arithmetic boxes every result.
(import (rnrs) (schorl memory))

(define (orbit x step turns)
  (let loop ((x x) (v 0) (turn 0))
    (if (= turn turns)
        x
        (loop (+ x (* v step)) (- v (* x step)) (+ turn 1)))))

(define (bytes-for turns)
  (let* ((before (bytes-allocated))
         (result (apply orbit (list 1e-40 1e-6 turns))))
    (assert (flonum? result))
    (- (bytes-allocated) before)))

(write (list 'cold-loop-allocates (> (bytes-for 1000) 16000)))
(newline)
(do ((round 0 (+ round 1))) ((= round 100))
  (bytes-for 10000))
(write (list 'bytes-for-more-turns (- (bytes-for 2000000) (bytes-for 1000000))))
(newline)
