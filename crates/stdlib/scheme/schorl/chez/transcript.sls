;;; Copies all that goes through the console's ports to a file.

(library (schorl chez transcript)
  (export transcript-on transcript-off transcript-cafe)
  (import (rnrs) (rnrs mutable-strings) (schorl check)
          (only (schorl chez ports) console-input-port console-output-port console-error-port)
          (only (schorl chez cafe) new-cafe))

  ;; `file` gives the port of the file, or `closed`: a program may keep these ports.
  (define (copying-output port file)
    (define (write! string start count)
      (for-each (lambda (port)
                  (unless (eq? port 'closed)
                    (put-string port string start count)
                    (flush-output-port port)))
                (list port (file)))
      count)
    (make-custom-textual-output-port "transcript" write! #f #f #f))

  (define (copying-input port file flush)
    (define (read! string start count)
      (flush)
      (let loop ((length 0))
        (let ((char (if (fx<? length count) (get-char port) (eof-object))))
          (cond ((eof-object? char) length)
                (else
                 (string-set! string (fx+ start length) char)
                 (unless (eq? (file) 'closed)
                   (put-char (file) char))
                 (if (char=? char #\newline) (fx+ length 1) (loop (fx+ length 1))))))))
    (make-custom-textual-input-port "transcript" read! #f #f #f))

  ;; The thunk that ends the transcript, or #f.
  (define stop #f)

  (define (transcript-on name)
    (check 'transcript-on (string? name) "a file name" name)
    (when stop
      (fail 'transcript-on "a transcript is being made already"))
    (let* ((file (open-file-output-port name (file-options no-fail) 'block (native-transcoder)))
           (current-file (lambda () file))
           (output (copying-output (console-output-port) current-file))
           (errors (copying-output (console-error-port) current-file))
           (flush (lambda () (flush-output-port output) (flush-output-port errors)))
           (input (copying-input (console-input-port) current-file flush))
           (parameters (list console-input-port current-input-port
                             console-output-port current-output-port
                             console-error-port current-error-port))
           (originals (map (lambda (parameter) (parameter)) parameters)))
      (define (install! ports)
        (for-each (lambda (parameter port) (parameter port)) parameters ports))
      (install! (list input input output output errors errors))
      (set! stop
            (lambda ()
              (install! originals)
              (flush)
              (let ((port file))
                (set! file 'closed)
                (close-port port))))))

  (define (transcript-off)
    (when stop
      (let ((finish stop))
        (set! stop #f)
        (finish))))

  (define (transcript-cafe name)
    (dynamic-wind (lambda () (transcript-on name)) new-cafe transcript-off)))
