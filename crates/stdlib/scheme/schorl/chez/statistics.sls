;;; What a computation has cost: `time`, statistics and cost centers.

(library (schorl chez statistics)
  (export time call-timed statistics display-statistics
          make-sstats sstats? sstats-difference sstats-print
          sstats-cpu sstats-real sstats-bytes sstats-gc-count sstats-gc-cpu sstats-gc-real
          sstats-gc-bytes set-sstats-cpu! set-sstats-real! set-sstats-bytes! set-sstats-gc-count!
          set-sstats-gc-cpu! set-sstats-gc-real! set-sstats-gc-bytes!
          make-cost-center cost-center? with-cost-center cost-center-time
          cost-center-allocation-count reset-cost-center!)
  (import (rnrs) (schorl check)
          (only (schorl primitives) $bytes-allocated $heap-bytes $clock-nanoseconds)
          (only (schorl roots) collections)
          (only (schorl parameters) parameterize)
          (only (schorl port-buffers) check-textual-output)
          (only (schorl chez print-parameters) print-length print-level)
          (only (schorl chez ports) console-output-port)
          (schorl chez times))

  (define-record-type sstats
    (sealed #t)
    (nongenerative schorl-sstats)
    (fields (mutable cpu sstats-cpu set-sstats-cpu!)
            (mutable real sstats-real set-sstats-real!)
            (mutable bytes sstats-bytes set-sstats-bytes!)
            (mutable gc-count sstats-gc-count set-sstats-gc-count!)
            (mutable gc-cpu sstats-gc-cpu set-sstats-gc-cpu!)
            (mutable gc-real sstats-gc-real set-sstats-gc-real!)
            (mutable gc-bytes sstats-gc-bytes set-sstats-gc-bytes!)))

  (define (statistics)
    (let ((bytes ($bytes-allocated)))
      (make-sstats (current-time 'time-thread) (current-time 'time-monotonic) bytes (collections)
                   (current-time 'time-collector-cpu) (current-time 'time-collector-real)
                   (max (- bytes ($heap-bytes)) 0))))

  (define (sstats-difference a b)
    (define (of subtract field) (subtract (field a) (field b)))
    (check 'sstats-difference (sstats? a) "statistics" a)
    (check 'sstats-difference (sstats? b) "statistics" b)
    (make-sstats (of time-difference sstats-cpu) (of time-difference sstats-real)
                 (of - sstats-bytes) (of - sstats-gc-count)
                 (of time-difference sstats-gc-cpu) (of time-difference sstats-gc-real)
                 (of - sstats-gc-bytes)))

  (define (print-statistics who stats port)
    (define (collected?) (not (eqv? (sstats-gc-count stats) 0)))
    (define (seconds time) (string-append (seconds-text (time->nanoseconds who time)) "s"))
    (define (line . words)
      (put-string port "    ")
      (for-each (lambda (word) (display word port)) words)
      (newline port))
    (define (cost total what share how)
      (if (collected?) (line total what ", including " share how) (line total what)))
    (check who (sstats? stats) "statistics" stats)
    (check-textual-output who port)
    (line (if (collected?) (sstats-gc-count stats) "no")
          (if (eqv? (sstats-gc-count stats) 1) " collection" " collections"))
    (cost (seconds (sstats-cpu stats)) " elapsed cpu time"
          (seconds (sstats-gc-cpu stats)) " collecting")
    (cost (seconds (sstats-real stats)) " elapsed real time"
          (seconds (sstats-gc-real stats)) " collecting")
    (cost (sstats-bytes stats) " bytes allocated" (sstats-gc-bytes stats) " bytes reclaimed"))

  (define sstats-print
    (case-lambda
      ((stats) (sstats-print stats (current-output-port)))
      ((stats port) (print-statistics 'sstats-print stats port))))

  (define display-statistics
    (case-lambda
      (() (display-statistics (current-output-port)))
      ((port) (print-statistics 'display-statistics (statistics) port))))

  (define-syntax time
    (syntax-rules ()
      ((_ expression) (call-timed '(time expression) (lambda () expression)))))

  (define (call-timed form thunk)
    (let*-values (((before) (statistics))
                  (results (thunk))
                  ((cost) (sstats-difference (statistics) before))
                  ((port) (console-output-port)))
      ;; The collector keeps only real time, which on a busy machine exceeds the processor's.
      (when (time>? (sstats-gc-cpu cost) (sstats-cpu cost))
        (set-sstats-gc-cpu! cost (sstats-cpu cost)))
      (parameterize ((print-level 2) (print-length 2))
        (write form port))
      (newline port)
      (print-statistics 'time cost port)
      (flush-output-port port)
      (apply values results)))

  ;;; Cost centers. Only the outermost entry to one counts.

  (define-record-type (cost-center new-cost-center cost-center?)
    (sealed #t)
    (opaque #t)
    (fields (mutable depth) (mutable timed-depth) (mutable nanoseconds)
            (mutable bytes cost-center-allocation-count cost-center-bytes-set!)))

  (define (make-cost-center) (new-cost-center 0 0 0 0))

  (define (checked-center who center)
    (check who (cost-center? center) "a cost center" center)
    center)

  (define (cost-center-time center)
    (nanoseconds->time 'time-duration
                       (cost-center-nanoseconds (checked-center 'cost-center-time center))))

  (define (reset-cost-center! center)
    (cost-center-nanoseconds-set! (checked-center 'reset-cost-center! center) 0)
    (cost-center-bytes-set! center 0))

  (define with-cost-center
    (case-lambda
      ((center thunk) (with-cost-center #f center thunk))
      ((timed? center thunk)
       (define start-bytes 0)
       (define start-time 0)
       (define (deepen! step)
         (cost-center-depth-set! center (+ (cost-center-depth center) step))
         (when timed?
           (cost-center-timed-depth-set! center (+ (cost-center-timed-depth center) step))))
       (checked-center 'with-cost-center center)
       (check 'with-cost-center (procedure? thunk) "a procedure" thunk)
       (dynamic-wind
         (lambda ()
           (deepen! 1)
           (set! start-time ($clock-nanoseconds 2))
           (set! start-bytes ($bytes-allocated)))
         thunk
         (lambda ()
           (deepen! -1)
           (when (zero? (cost-center-depth center))
             (cost-center-bytes-set! center (+ (cost-center-allocation-count center)
                                               (- ($bytes-allocated) start-bytes))))
           (when (and timed? (zero? (cost-center-timed-depth center)))
             (cost-center-nanoseconds-set! center (+ (cost-center-nanoseconds center)
                                                     (- ($clock-nanoseconds 2) start-time))))))))))
