;; shown: running
;; The test for a flonum is made once. If it fails, a generic copy does the rest.
(define (cube x) (* x x x))
(do ((round 0 (fx+ round 1))) ((fx= round 4))
  (for-each cube (make-list 40000 1.5)))
(display (cube 2))
