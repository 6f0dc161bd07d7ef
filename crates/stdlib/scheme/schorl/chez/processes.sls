;;; Other processes, and the environment that they get.

(library (schorl chez processes)
  (export getenv putenv system process open-process-ports get-process-id)
  (import (rnrs) (schorl check)
          (only (schorl primitives) $environment-variable $set-environment-variable! $run-shell
                $start-shell $process-id)
          (only (schorl ports) raise-port-error)
          (only (schorl files) with-spare-descriptors)
          (only (schorl descriptor-ports) descriptor-port)
          (only (schorl transcoders) check-maybe-transcoder file-transcoder)
          (only (schorl transcoded-ports) transcode)
          (only (schorl standard-ports) flush-console))

  (define (getenv name)
    (check 'getenv (string? name) "a string" name)
    ($environment-variable name))

  (define (putenv name value)
    (define (without? chars text)
      (and (string? text) (not (exists (lambda (char) (memv char chars)) (string->list text)))))
    (check 'putenv (and (without? '(#\nul #\=) name) (not (string=? name "")))
           "the name of a variable" name)
    (check 'putenv (without? '(#\nul) value) "a string with no nul" value)
    ($set-environment-variable! name value))

  (define (get-process-id) ($process-id))

  ;; The shell shares standard output, so what the program has printed must come first.
  (define (with-shell who command start)
    (check who (string? command) "a string" command)
    (flush-console)
    (let ((result (with-spare-descriptors start)))
      (when (pair? result)
        (raise-port-error (make-i/o-error) who
                          (string-append "cannot start a shell: " (cdr result) ":") command))
      result))

  (define (system command)
    (with-shell 'system command (lambda () ($run-shell command))))

  ;; `child` is what `$start-shell` returns, and `number` that of a standard stream.
  (define (pipe-port child number mode transcoder)
    (transcode (descriptor-port (vector-ref child (fx+ number 1))
                                (string-append "pid " (number->string (vector-ref child 0))
                                               (vector-ref '#(" stdin" " stdout" " stderr") number))
                                mode (fxpositive? number) (fxzero? number) #f #f)
               transcoder))

  (define (process command)
    (let ((child (with-shell 'process command (lambda () ($start-shell command #f)))))
      (list (pipe-port child 1 'block (file-transcoder))
            (pipe-port child 0 'line (file-transcoder))
            (vector-ref child 0))))

  (define open-process-ports
    (case-lambda
      ((command) (open-process-ports command 'block #f))
      ((command mode) (open-process-ports command mode #f))
      ((command mode transcoder)
       (define who 'open-process-ports)
       (check who (buffer-mode? mode) "a buffer mode" mode)
       (check-maybe-transcoder who transcoder)
       (let ((child (with-shell who command (lambda () ($start-shell command #t)))))
         (values (pipe-port child 0 mode transcoder)
                 (pipe-port child 1 mode transcoder)
                 (pipe-port child 2 mode transcoder)
                 (vector-ref child 0)))))))
