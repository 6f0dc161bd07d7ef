;;; Opening files with options, a buffer mode and a transcoder.

(library (schorl file-ports)
  (export file-options open-file-input-port open-file-output-port open-file-input/output-port)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists) (schorl enums)
          (schorl ports) (schorl transcoders) (schorl transcoded-ports) (schorl files))

  ;; The first three are those of R6RS, and the others Chez Scheme's.
  (define universe
    (make-enumeration
     '(no-create no-fail no-truncate compressed replace exclusive append
       perm-set-user-id perm-set-group-id perm-sticky
       perm-no-user-read perm-no-user-write perm-user-execute
       perm-no-group-read perm-no-group-write perm-group-execute
       perm-no-other-read perm-no-other-write perm-other-execute)))

  ;; The bit that each option changes in the permissions #o666.
  (define permission-bits
    '((perm-set-user-id . #o4000) (perm-set-group-id . #o2000) (perm-sticky . #o1000)
      (perm-no-user-read . #o400) (perm-no-user-write . #o200) (perm-user-execute . #o100)
      (perm-no-group-read . #o40) (perm-no-group-write . #o20) (perm-group-execute . #o10)
      (perm-no-other-read . #o4) (perm-no-other-write . #o2) (perm-other-execute . #o1)))

  (define (permissions options)
    (fold-left (lambda (bits row)
                 (if (enum-set-member? (car row) options) (fxxor bits (cdr row)) bits))
               #o666
               permission-bits))

  ;; Other symbols are allowed, for the sake of other implementations, and mean nothing.
  (define (options->set symbols)
    ((enum-set-constructor universe)
     (filter (lambda (symbol)
               (check 'file-options (symbol? symbol) "a symbol" symbol)
               (enum-set-member? symbol universe))
             symbols)))

  (define-syntax file-options
    (syntax-rules ()
      ((_ symbol ...) (options->set '(symbol ...)))))

  (define (open who name options mode transcoder input? output?)
    (define (option? symbol) (and output? (enum-set-member? symbol options)))
    (define (flag name on?) (if on? (list name) '()))
    (check who (and (enum-set? options) (enum-set-subset? options universe))
           "file options" options)
    (check who (buffer-mode? mode) "a buffer mode" mode)
    (check-maybe-transcoder who transcoder)
    (when (enum-set-member? 'compressed options)
      (restriction who "Schorl lacks compressed files:" name))
    (when (option? 'replace)
      ($delete-file (system-name who name)))
    (let ((flags (append (flag 'read input?)
                         (flag 'write output?)
                         (flag 'create (and output? (not (option? 'no-create))))
                         (flag 'reuse (or (not output?) (option? 'no-create) (option? 'no-fail)))
                         (flag 'truncate (and output? (not (option? 'no-truncate))))
                         (flag 'append (option? 'append))
                         (flag 'exclusive (option? 'exclusive)))))
      (transcode (open-file who name mode flags (permissions options)) transcoder)))

  (define-syntax define-opener
    (syntax-rules ()
      ((_ who input? output?)
       (define who
         (case-lambda
           ((name) (who name (file-options) 'block #f))
           ((name options) (who name options 'block #f))
           ((name options mode) (who name options mode #f))
           ((name options mode transcoder)
            (open 'who name options mode transcoder input? output?)))))))

  (define-opener open-file-input-port #t #f)
  (define-opener open-file-output-port #f #t)
  (define-opener open-file-input/output-port #t #t))
