;;; Dates of the Gregorian calendar, in a time zone.

(library (schorl chez dates)
  (export current-date make-date date? date->time-utc time-utc->date date-and-time
          date-nanosecond date-second date-minute date-hour date-day date-month date-year
          date-week-day date-year-day date-zone-offset date-zone-name date-dst?)
  (import (rnrs) (schorl check) (only (schorl primitives) $local-zone)
          (schorl chez record-writers) (schorl chez times))

  (define-record-type (date new-date date?)
    (sealed #t)
    (nongenerative schorl-date)
    (fields nanosecond second minute hour day month year zone-offset dst? zone-name))

  ;;; The calendar. Days are counted from 1 January 1970, which was a Thursday.

  (define day-seconds 86400)

  (define (year-start year)
    (define (leap-days-before year)
      (let ((past (- year 1)))
        (+ (- (div past 4) (div past 100)) (div past 400))))
    (+ (* (- year 1970) 365) (- (leap-days-before year) (leap-days-before 1970))))

  ;; Month 13 is the first of the next year.
  (define (month-start year month)
    (+ (if (> month 2) (- (year-start (+ year 1)) 365) (year-start year))
       (vector-ref '#(#f 0 31 59 90 120 151 181 212 243 273 304 334 365) month)))

  (define (day-number year month day) (+ (month-start year month) (- day 1)))

  (define (days-of date) (day-number (date-year date) (date-month date) (date-day date)))

  (define (checked who date)
    (check who (date? date) "a date" date)
    date)

  (define (date-week-day date) (mod (+ (days-of (checked 'date-week-day date)) 4) 7))

  (define (date-year-day date)
    (- (days-of (checked 'date-year-day date)) (year-start (date-year date))))

  ;;; Zones. One is a vector of its offset, whether that is summer time, and its name.

  (define (local-zone who second)
    (or (and (fixnum? second) ($local-zone second))
        (fail who "the time is out of range:" second)))

  (define (fixed-zone who offset)
    (check who (and (fixnum? offset) (fx<=? (fx* -25 3600) offset (fx* 25 3600)))
           "an offset of at most 25 hours, in seconds" offset)
    (vector offset #f #f))

  (define (date-in zone nanosecond second minute hour day month year)
    (new-date nanosecond second minute hour day month year
              (vector-ref zone 0) (vector-ref zone 1) (vector-ref zone 2)))

  (define (wall-seconds second minute hour day month year)
    (+ (* (day-number year month day) day-seconds) (* hour 3600) (* minute 60) second))

  ;;; Making dates

  (define (checked-date nanosecond second minute hour day month year zone)
    (define (check-within value least most description)
      (unless (and (fixnum? value) (fx<=? least value most))
        (fail 'make-date (string-append "the " description " is out of range:") value)))
    (check-within nanosecond 0 999999999 "nanosecond")
    (check-within second 0 61 "second")
    (check-within minute 0 59 "minute")
    (check-within hour 0 23 "hour")
    (check-within month 1 12 "month")
    (check-within year 1901 #x7fffffff "year")
    (check-within day 1 (- (month-start year (+ month 1)) (month-start year month)) "day")
    (date-in (or zone
                 ;; The zone depends on the time, and the time on the zone. One step settles it.
                 (let* ((wall (wall-seconds second minute hour day month year))
                        (guess (local-zone 'make-date wall)))
                   (local-zone 'make-date (- wall (vector-ref guess 0)))))
             nanosecond second minute hour day month year))

  (define make-date
    (case-lambda
      ((nanosecond second minute hour day month year)
       (checked-date nanosecond second minute hour day month year #f))
      ((nanosecond second minute hour day month year offset)
       (checked-date nanosecond second minute hour day month year (fixed-zone 'make-date offset)))))

  (define (date-at who time zone)
    (check who (and (time? time) (eq? (time-type time) 'time-utc)) "a UTC time" time)
    (let*-values (((zone) (or zone (local-zone who (time-second time))))
                  ((days seconds)
                   (div-and-mod (+ (time-second time) (vector-ref zone 0)) day-seconds))
                  ;; 400 years have 146097 days.
                  ((year) (do ((year (+ 1971 (div (* days 400) 146097)) (- year 1)))
                              ((<= (year-start year) days) year)))
                  ((month)
                   (do ((month 12 (- month 1))) ((<= (month-start year month) days) month))))
      (date-in zone (time-nanosecond time) (mod seconds 60) (mod (div seconds 60) 60)
               (div seconds 3600) (+ (- days (month-start year month)) 1) month year)))

  (define time-utc->date
    (case-lambda
      ((time) (date-at 'time-utc->date time #f))
      ((time offset) (date-at 'time-utc->date time (fixed-zone 'time-utc->date offset)))))

  (define current-date
    (case-lambda
      (() (date-at 'current-date (current-time) #f))
      ((offset) (date-at 'current-date (current-time) (fixed-zone 'current-date offset)))))

  (define (date->time-utc date)
    (checked 'date->time-utc date)
    (make-time 'time-utc (date-nanosecond date)
               (- (wall-seconds (date-second date) (date-minute date) (date-hour date)
                                (date-day date) (date-month date) (date-year date))
                  (date-zone-offset date))))

  ;;; Text

  (define date-and-time
    (case-lambda
      (() (date-and-time (current-date)))
      ((date)
       (define (name names index) (substring names (* index 4) (* (+ index 1) 4)))
       (define (two-digits n pad) (string-append (if (< n 10) pad "") (number->string n)))
       (checked 'date-and-time date)
       (string-append (name "Sun Mon Tue Wed Thu Fri Sat " (date-week-day date))
                      (name "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec "
                            (- (date-month date) 1))
                      (two-digits (date-day date) " ") " " (two-digits (date-hour date) "0") ":"
                      (two-digits (date-minute date) "0") ":"
                      (two-digits (date-second date) "0") " "
                      (number->string (date-year date))))))

  (record-writer (record-type-descriptor date)
                 (lambda (date port print)
                   (put-string port (string-append "#<date " (date-and-time date) ">")))))
