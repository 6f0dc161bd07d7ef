;;; Times, durations and clocks.

(library (schorl chez times)
  (export current-time make-time copy-time time? time-type time-second time-nanosecond
          set-time-type! set-time-second! set-time-nanosecond!
          time=? time<? time<=? time>? time>=?
          time-difference time-difference! add-duration add-duration!
          subtract-duration subtract-duration! cpu-time real-time sleep
          nanoseconds->time time->nanoseconds seconds-text)
  (import (rnrs) (schorl check)
          (only (schorl primitives) $clock-nanoseconds $monotonic-nanoseconds
                $collection-nanoseconds $sleep)
          (only (schorl standard-ports) flush-console)
          (schorl chez record-writers))

  (define billion 1000000000)

  (define-record-type (time new-time time?)
    (sealed #t)
    (nongenerative schorl-time)
    (fields (mutable type time-type put-type!)
            (mutable second time-second put-second!)
            (mutable nanosecond time-nanosecond put-nanosecond!)))

  (define (checked-type who type)
    (check who (memq type '(time-utc time-monotonic time-duration time-process time-thread
                            time-collector-cpu time-collector-real))
           "a type of time" type)
    type)

  (define (checked-second who second)
    (check who (and (integer? second) (exact? second)) "an exact integer" second)
    second)

  (define (checked-nanosecond who nanosecond)
    (check who (and (fixnum? nanosecond) (fx<? -1 nanosecond billion))
           "nanoseconds from 0 to 999999999" nanosecond)
    nanosecond)

  (define (checked who time)
    (check who (time? time) "a time" time)
    time)

  (define (make-time type nanosecond second)
    (new-time (checked-type 'make-time type) (checked-second 'make-time second)
              (checked-nanosecond 'make-time nanosecond)))

  (define (set-time-type! time type)
    (put-type! (checked 'set-time-type! time) (checked-type 'set-time-type! type)))

  (define (set-time-second! time second)
    (put-second! (checked 'set-time-second! time) (checked-second 'set-time-second! second)))

  (define (set-time-nanosecond! time nanosecond)
    (put-nanosecond! (checked 'set-time-nanosecond! time)
                     (checked-nanosecond 'set-time-nanosecond! nanosecond)))

  (define (nanoseconds->time type count) (new-time type (div count billion) (mod count billion)))

  (define (time->nanoseconds who time)
    (+ (* (time-second (checked who time)) billion) (time-nanosecond time)))

  (define (copy-time time)
    (let ((count (time->nanoseconds 'copy-time time)))
      (nanoseconds->time (time-type time) count)))

  (define (seconds-text count)
    (let ((fraction (number->string (+ (mod (abs count) billion) billion))))
      (string-append (if (negative? count) "-" "") (number->string (div (abs count) billion))
                     "." (substring fraction 1 10))))

  ;;; Arithmetic

  (define (difference who a b)
    (let ((count (- (time->nanoseconds who a) (time->nanoseconds who b))))
      (unless (eq? (time-type a) (time-type b))
        (fail who "the times are of different types:" a b))
      count))

  (define (time=? a b) (= (difference 'time=? a b) 0))
  (define (time<? a b) (< (difference 'time<? a b) 0))
  (define (time<=? a b) (<= (difference 'time<=? a b) 0))
  (define (time>? a b) (> (difference 'time>? a b) 0))
  (define (time>=? a b) (>= (difference 'time>=? a b) 0))

  (define (duration-nanoseconds who duration)
    (check who (and (time? duration) (eq? (time-type duration) 'time-duration)) "a duration"
           duration)
    (time->nanoseconds who duration))

  (define (between who a b) (nanoseconds->time 'time-duration (difference who a b)))

  (define (shifted who shift time duration)
    (let ((count (shift (time->nanoseconds who time) (duration-nanoseconds who duration))))
      (nanoseconds->time (time-type time) count)))

  (define (time-difference a b) (between 'time-difference a b))
  (define (add-duration time duration) (shifted 'add-duration + time duration))
  (define (subtract-duration time duration) (shifted 'subtract-duration - time duration))

  (define (overwrite! time result)
    (put-type! time (time-type result))
    (put-second! time (time-second result))
    (put-nanosecond! time (time-nanosecond result))
    time)

  (define (time-difference! a b) (overwrite! a (between 'time-difference! a b)))

  (define (add-duration! time duration)
    (overwrite! time (shifted 'add-duration! + time duration)))

  (define (subtract-duration! time duration)
    (overwrite! time (shifted 'subtract-duration! - time duration)))

  ;;; Clocks

  (define (clock type)
    (case type
      ((time-utc) ($clock-nanoseconds 0))
      ((time-process) ($clock-nanoseconds 1))
      ((time-thread) ($clock-nanoseconds 2))
      ((time-monotonic time-duration) ($monotonic-nanoseconds))
      (else ($collection-nanoseconds))))

  (define current-time
    (case-lambda
      (() (current-time 'time-utc))
      ((type) (nanoseconds->time type (clock (checked-type 'current-time type))))))

  (define (cpu-time) (div (clock 'time-process) 1000000))
  (define (real-time) (div (clock 'time-monotonic) 1000000))

  (define (sleep duration)
    (let ((end (+ (clock 'time-monotonic) (duration-nanoseconds 'sleep duration))))
      (flush-console)
      (do ((left (- end (clock 'time-monotonic)) (- end (clock 'time-monotonic))))
          ((<= left 0))
        ($sleep (min left (greatest-fixnum))))))

  (record-writer (record-type-descriptor time)
                 (lambda (time port print)
                   (put-string port (string-append "#<" (symbol->string (time-type time)) " "
                                                   (seconds-text (time->nanoseconds 'write time))
                                                   ">")))))
