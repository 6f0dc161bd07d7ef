;;; The small SRFIs, beside the report whose bindings they share.

(import (scheme base) (scheme case-lambda) (scheme process-context) (scheme write)
        (srfi 0) (srfi 2) (srfi :6) (srfi :8 receive) (srfi 9) (srfi 11) (srfi 16)
        (srfi 23) (srfi 26) (srfi 31) (srfi 39) (srfi 98) (srfi 111))

(define (show . values)
  (write values)
  (newline))

(show (cond-expand ((and srfi-1 srfi-158 (not srfi-5)) 'yes) (else 'no))
      (cond-expand ((library (srfi :41 streams derived)) 'yes) (else 'no))
      (cond-expand ((library (srfi :1 strings)) 'yes) (else 'no))
      (and (memq 'srfi-64 (features)) #t))

(let ((one 1) (no #f))
  (show (and-let* ()) (and-let* () 2) (and-let* ((x 5))) (and-let* (no) (car '()))
        (and-let* (one ((odd? one)) (two (+ one 1))) (define three 3) (list two three))))

(show (receive (first . rest) (values 1 2 3) (list first rest)))
(show ((cut list 1 <> 3 <...>) 2 4 5) ((cut <> 1) -) ((cut list)))

(let* ((n 0)
       (late (cut list n <>))
       (early (cute list n <>)))
  (set! n 1)
  (show (late 'a) (early 'b)))

(show ((rec (sum n) (if (zero? n) 0 (+ n (sum (- n 1))))) 4)
      (procedure? (car ((rec self (lambda () (list self)))))))

(let ((cell (box 1)))
  (set-box! cell 2)
  (show (box? cell) (unbox cell)))
