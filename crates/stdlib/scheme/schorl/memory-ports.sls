;;; Ports on strings and bytevectors. Their buffer is all of their data.

(library (schorl memory-ports)
  (export open-string-input-port open-string-output-port call-with-string-output-port
          open-bytevector-input-port open-bytevector-output-port call-with-bytevector-output-port
          open-input-string open-output-string get-output-string
          open-input-bytevector open-output-bytevector get-output-bytevector
          bytevector->string string->bytevector
          memory-input? memory-output? written-count extract!)
  (import (schorl syntax) (schorl primitives) (schorl check)
          (schorl port-record) (schorl port-buffers) (schorl ports)
          (schorl transcoders) (schorl transcoded-ports))

  (define (memory-device position set-position!)
    (make-device #f 'block #f #f 0 #f #f #f #f #f #f position set-position! #f))

  (define (check-within who port position size)
    (check-position who position)
    (when (> position size)
      (invalid-position who port position)))

  ;;; Input

  (define input-device
    (memory-device (lambda (who port) (in-index port))
                   (lambda (who port position)
                     (check-within who port position (in-limit port))
                     (set-in-index! port position))))

  (define (memory-input? x)
    (and (port? x) (eq? (port-device x) input-device)))

  (define (string-source who string)
    (check who (string? string) "a string" string)
    (let ((port (new-port input-device string #t #f)))
      (set-in-limit! port (string-length string))
      port))

  (define (bytevector-source who bytes)
    (check who (bytevector? bytes) "a bytevector" bytes)
    (let ((port (new-port input-device bytes #t #f)))
      (set-in-limit! port (bytevector-length bytes))
      port))

  (define (open-string-input-port string) (string-source 'open-string-input-port string))
  (define (open-input-string string) (string-source 'open-input-string string))
  (define (open-input-bytevector bytes) (bytevector-source 'open-input-bytevector bytes))

  (define open-bytevector-input-port
    (case-lambda
      ((bytes) (bytevector-source 'open-bytevector-input-port bytes))
      ((bytes transcoder)
       (check-maybe-transcoder 'open-bytevector-input-port transcoder)
       (transcode (open-bytevector-input-port bytes) transcoder))))

  ;;; Output

  (define (written-count port)
    (let ((index (out-index port)) (extent (port-extent port)))
      (if (fx<? index extent) extent index)))

  (define output-device
    (memory-device (lambda (who port) (out-index port))
                   (lambda (who port position)
                     (check-within who port position (written-count port))
                     (set-port-extent! port (written-count port))
                     (set-out-index! port position))))

  (define (open-output-string) (new-port output-device "" #f #t))
  (define (open-output-bytevector) (new-port output-device #vu8() #f #t))

  ;; The port that holds the output of `port`, which `transcoded-port` may have taken over.
  (define (sink who port)
    (let ((textual (port-successor port)))
      (cond (textual
             (drain! who textual)
             (device-source (port-device textual)))
            (else port))))

  (define (contents port)
    (subbuffer (out-buffer port) 0 (written-count port)))

  (define (extract! who port)
    (let* ((port (sink who port))
           (result (contents port)))
      (set-out-index! port 0)
      (set-port-extent! port 0)
      result))

  (define (memory-output? x)
    (and (port? x) (eq? (port-device x) output-device)))

  (define (get-output-string port)
    (check 'get-output-string (and (memory-output? port) (textual-port? port))
           "a string output port" port)
    (contents port))

  (define (get-output-bytevector port)
    (check 'get-output-bytevector (and (memory-output? port) (binary-port? port))
           "a bytevector output port" port)
    (contents (sink 'get-output-bytevector port)))

  (define (open-string-output-port)
    (let ((port (open-output-string)))
      (values port (lambda () (extract! 'open-string-output-port port)))))

  (define open-bytevector-output-port
    (case-lambda
      (() (open-bytevector-output-port #f))
      ((transcoder)
       (check-maybe-transcoder 'open-bytevector-output-port transcoder)
       (let ((port (open-output-bytevector)))
         (values (transcode port transcoder)
                 (lambda () (extract! 'open-bytevector-output-port port)))))))

  (define (collect-output who port transcoder procedure)
    (check who (procedure? procedure) "a procedure" procedure)
    (let ((visible (transcode port transcoder)))
      (call-with-values (lambda () (procedure visible))
        (lambda results
          (close-port visible)
          (contents (sink who port))))))

  (define (call-with-string-output-port procedure)
    (collect-output 'call-with-string-output-port (open-output-string) #f procedure))

  (define call-with-bytevector-output-port
    (case-lambda
      ((procedure) (call-with-bytevector-output-port procedure #f))
      ((procedure transcoder)
       (let ((who 'call-with-bytevector-output-port))
         (check-maybe-transcoder who transcoder)
         (collect-output who (open-output-bytevector) transcoder procedure)))))

  ;;; Transcoding all at once

  (define (bytevector->string bytes transcoder)
    (let ((who 'bytevector->string))
      (check who (transcoder? transcoder) "a transcoder" transcoder)
      (let ((text (read-up-to who (transcode (bytevector-source who bytes) transcoder) #f)))
        (if (eof-object? text) (subbuffer "" 0 0) text))))

  (define (string->bytevector string transcoder)
    (let ((who 'string->bytevector)
          (port (open-output-bytevector)))
      (check who (string? string) "a string" string)
      (check who (transcoder? transcoder) "a transcoder" transcoder)
      (write-from! who (transcode port transcoder) string 0 (string-length string))
      (contents (sink who port)))))
