;;; `write`, `display` and their kin.

(library (schorl write)
  (export write display put-datum r7rs:write r7rs:display write-shared write-simple
          abridged-text set-styled-printer!)
  (import (schorl syntax) (schorl primitives) (schorl port-record) (schorl port-buffers)
          (schorl standard-ports) (schorl textual-io) (schorl labels) (schorl printer)
          (schorl memory-ports))

  ;; Until a program sets a print parameter this is #f. Then it prints for R6RS's procedures, or
  ;; returns #f if the parameters ask for nothing special.
  (define styled-printer #f)

  (define (set-styled-printer! procedure) (set! styled-printer procedure))

  (define (print who port x write? r7rs? find-labels)
    (check-textual-output who port)
    (cond ((and (string? x) (not write?))
           (send-substring who port x 0 (string-length x)))
          (else
           (cond ((and styled-printer (not r7rs?) (styled-printer who port x write?)))
                 ((not (compound? x)) (print-atom who port x write? r7rs? #f))
                 ((discarding-port? port))
                 (else (print-compound who port x write? r7rs? #f (find-labels x))))
           (when (fxzero? (out-limit port))
             (settle! who port #t)))))

  (define (no-labels x) #f)

  (define-syntax define-printer
    (syntax-rules ()
      ((_ name who write? r7rs? find-labels)
       (define name
         (case-lambda
           ((x) (print 'who (current-output-port) x write? r7rs? find-labels))
           ((x port) (print 'who port x write? r7rs? find-labels)))))))

  (define-printer display display #f #f cycle-labels)
  (define-printer write write #t #f cycle-labels)
  (define-printer r7rs:display display #f #t cycle-labels)
  (define-printer r7rs:write write #t #t cycle-labels)
  (define-printer write-shared write-shared #t #t sharing-labels)
  (define-printer write-simple write-simple #t #t no-labels)

  (define (put-datum port x)
    (print 'put-datum port x #t #f cycle-labels))

  ;; The text of any value, cut short from about `limit` characters on.
  (define (abridged-text x limit write?)
    (let ((port (open-output-string)))
      (if (compound? x)
          (print-compound 'write port x write? #f limit (leading-cycle-labels x (fx* limit 2)))
          (print-atom 'write port x write? #f limit))
      (get-output-string port))))
