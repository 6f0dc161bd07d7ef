;;; Chez's ways of opening files, descriptors and the standard streams.

(library (schorl chez opening)
  (export chez:open-input-file chez:call-with-input-file chez:with-input-from-file
          chez:open-output-file chez:call-with-output-file chez:with-output-to-file
          open-input-output-file open-fd-input-port open-fd-output-port open-fd-input/output-port
          chez:standard-input-port chez:standard-output-port chez:standard-error-port
          current-transcoder file-buffer-size custom-port-buffer-size)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists) (schorl strings)
          (schorl conditions) (schorl parameters) (schorl port-record) (schorl ports)
          (schorl transcoders) (schorl transcoded-ports) (schorl descriptor-ports)
          (schorl custom-ports) (schorl standard-ports) (schorl files) (schorl chez settings))

  (define current-transcoder
    (setting 'current-transcoder transcoder? "a transcoder" file-transcoder set-file-transcoder!))

  ;; An encoder needs room for a byte-order mark and a line ending.
  (define (size-setting who least get put!)
    (setting who (lambda (size) (and (fixnum? size) (fx>? size 0))) "a positive fixnum"
             get (lambda (size) (put! (if (fx<? size least) least size)))))

  (define file-buffer-size (size-setting 'file-buffer-size 16 file-capacity set-file-capacity!))

  (define custom-port-buffer-size
    (size-setting 'custom-port-buffer-size 16 custom-capacity set-custom-capacity!))

  ;;; Files

  ;; The options of one group exclude each other.
  (define buffering '(buffered unbuffered))
  (define compression '(uncompressed compressed))
  (define sharing '(nonexclusive exclusive))
  (define existence '(error truncate replace append))

  ;; Returns the options as a list of symbols, and the permissions that `mode` gives.
  (define (parse-options who options groups)
    (let loop ((rest (if (list? options) options (list options))) (seen '()) (permissions #o666))
      (cond ((null? rest) (values seen permissions))
            ((and (eq? (car rest) 'mode) (memq sharing groups))
             (check who (and (pair? (cdr rest)) (fixnum? (cadr rest)) (fx<=? 0 (cadr rest) #o7777))
                    "permissions after mode" options)
             (loop (cddr rest) seen (cadr rest)))
            (else
             (let* ((option (car rest))
                    (group (find (lambda (group) (memq option group)) groups))
                    (rival (and group
                                (find (lambda (other) (memq other group)) (remq option seen)))))
               (cond ((not group) (fail who "unknown option:" option))
                     (rival (fail who "the options exclude each other:" rival option))
                     ((eq? option 'compressed)
                      (restriction who "Schorl lacks compressed files:" option))
                     (else (loop (cdr rest) (cons option seen) permissions))))))))

  (define (open-text who name options groups flags)
    (let-values (((options permissions) (parse-options who options groups)))
      (when (memq 'replace options)
        ($delete-file (system-name who name)))
      (transcode (open-file who name (if (memq 'unbuffered options) 'none 'block)
                            (append flags
                                    (cond ((memq 'append options) '(reuse append))
                                          ((or (memq 'truncate options) (memq 'replace options))
                                           '(reuse truncate))
                                          (else '()))
                                    (if (memq 'exclusive options) '(exclusive) '()))
                            permissions)
                 (file-transcoder))))

  (define (open-input who name options)
    (open-text who name options (list buffering compression) '(read reuse)))

  (define (open-output who name options)
    (open-text who name options (list buffering compression sharing existence) '(write create)))

  (define (open-both who name options)
    (open-text who name options (list buffering sharing) '(read write create reuse)))

  (define (call-with who open name options procedure)
    (check who (procedure? procedure) "a procedure" procedure)
    (call-with-port (open who name options) procedure))

  (define (with-current who open name options current thunk)
    (check who (procedure? thunk) "a procedure" thunk)
    (call-with-port (open who name options)
                    (lambda (port) (parameterize ((current port)) (thunk)))))

  (define-syntax define-with-options
    (syntax-rules ()
      ((_ (name parameter ...) options body)
       (define name
         (case-lambda
           ((parameter ...) (name parameter ... '()))
           ((parameter ... options) body))))))

  (define-with-options (chez:open-input-file name) options
    (open-input 'open-input-file name options))

  (define-with-options (chez:open-output-file name) options
    (open-output 'open-output-file name options))

  (define-with-options (open-input-output-file name) options
    (open-both 'open-input-output-file name options))

  (define-with-options (chez:call-with-input-file name procedure) options
    (call-with 'call-with-input-file open-input name options procedure))

  (define-with-options (chez:call-with-output-file name procedure) options
    (call-with 'call-with-output-file open-output name options procedure))

  (define-with-options (chez:with-input-from-file name thunk) options
    (with-current 'with-input-from-file open-input name options current-input-port thunk))

  (define-with-options (chez:with-output-to-file name thunk) options
    (with-current 'with-output-to-file open-output name options current-output-port thunk))

  ;;; Descriptors

  (define-syntax define-opener
    (syntax-rules ()
      ((_ (name who parameter ...) default (mode) port)
       (define name
         (case-lambda
           ((parameter ...) default)
           ((parameter ... mode) (name parameter ... mode #f))
           ((parameter ... mode transcoder)
            (check 'who (buffer-mode? mode) "a buffer mode" mode)
            (check-maybe-transcoder 'who transcoder)
            (transcode port transcoder)))))))

  (define-opener (chez:standard-input-port standard-input-port) (standard-input-port)
    (mode) (standard-descriptor-port 0 mode))

  (define-opener (chez:standard-output-port standard-output-port) (standard-output-port)
    (mode) (begin (flush-console) (standard-descriptor-port 1 mode)))

  (define-opener (chez:standard-error-port standard-error-port) (standard-error-port)
    (mode) (standard-descriptor-port 2 mode))

  ;; The port has a duplicate, since Schorl cannot know who else has the descriptor.
  (define (number->port who number mode input? output?)
    (check who (and (fixnum? number) (fx<=? 0 number #x7fffffff)) "a file descriptor" number)
    (flush-console)
    (let ((file (with-spare-descriptors (lambda () ($duplicate-descriptor number)))))
      (when (pair? file)
        (raise-port-error (make-i/o-error) who (string-append (cdr file) ":") number))
      (let ((port (descriptor-port file (string-append "fd " ($number->string number 10 #f)) mode
                                   input? output? (not (pair? ($file-position file))) #f)))
        (set-port-property! port 'number number)
        port)))

  (define-opener (open-fd-input-port open-fd-input-port number) (open-fd-input-port number 'block)
    (mode) (number->port 'open-fd-input-port number mode #t #f))

  (define-opener (open-fd-output-port open-fd-output-port number)
    (open-fd-output-port number 'block)
    (mode) (number->port 'open-fd-output-port number mode #f #t))

  (define-opener (open-fd-input/output-port open-fd-input/output-port number)
    (open-fd-input/output-port number 'block)
    (mode) (number->port 'open-fd-input/output-port number mode #t #t)))
