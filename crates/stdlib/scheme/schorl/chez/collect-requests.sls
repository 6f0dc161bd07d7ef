;;; The collect request handler. Chez collects only when its handler says so. Here the
;;; collector runs by itself, and a handler that a program has set is called afterwards.

(library (schorl chez collect-requests)
  (export collect-request-handler collect-rendezvous collect-trip-bytes)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl parameters)
          (only (schorl chez parameters) void)
          (schorl chez collector) (schorl chez interrupts))

  (define (default-handler) (collect))

  (define handler default-handler)
  (define trip-bytes 8388608)

  (define (ask-for-requests!)
    ($request-collections!
     (if (or (eq? handler default-handler) (eq? handler void)) 0 trip-bytes)))

  (define collect-request-handler
    (case-lambda
      (() handler)
      ((procedure)
       (check 'collect-request-handler (procedure? procedure) "a procedure" procedure)
       (set! handler procedure)
       (ask-for-requests!))))

  (define collect-trip-bytes
    (case-lambda
      (() trip-bytes)
      ((bytes)
       (check 'collect-trip-bytes (and (fixnum? bytes) (fxpositive? bytes))
              "a positive fixnum" bytes)
       (set! trip-bytes bytes)
       (ask-for-requests!))))

  (define (collect-rendezvous) (handler))

  ;; A handler that allocates much is not interrupted by itself.
  (set-collect-request-taker!
   (lambda ()
     (unless (serving-request?)
       (parameterize ((serving-request? #t))
         (handler))))))
