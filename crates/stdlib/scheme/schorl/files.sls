;;; Files by name: opening them in the simple ways, testing for them and deleting them.

(library (schorl files)
  (export file-exists? delete-file
          open-input-file open-binary-input-file call-with-input-file with-input-from-file
          open-output-file call-with-output-file with-output-to-file
          r7rs:open-output-file open-binary-output-file
          r7rs:call-with-output-file r7rs:with-output-to-file
          open-file system-name file-error with-spare-descriptors)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists) (schorl strings)
          (schorl parameters) (schorl conditions) (schorl ports) (schorl transcoders)
          (schorl transcoded-ports) (schorl descriptor-ports) (schorl standard-ports))

  ;; The name for the system to get: ~ at the start is the home directory.
  (define (system-name who name)
    (check who (string? name) "a file name" name)
    (let* ((length (string-length name))
           (home (and (fxpositive? length)
                      (eq? (string-ref name 0) #\~)
                      (or (fx=? length 1) (eq? (string-ref name 1) #\/))
                      ($environment-variable "HOME"))))
      (if home (string-append home (substring name 1 length)) name)))

  (define (file-error who name failure)
    (raise-port-error ((case (car failure)
                         ((missing) make-i/o-file-does-not-exist-error)
                         ((exists) make-i/o-file-already-exists-error)
                         ((protected) make-i/o-file-protection-error)
                         ((read-only) make-i/o-file-is-read-only-error)
                         (else make-i/o-filename-error))
                       name)
                      who (string-append (cdr failure) ":") name))

  (define (file-exists? name)
    ($file-exists? (system-name 'file-exists? name)))

  (define (delete-file name)
    (let ((result ($delete-file (system-name 'delete-file name))))
      (when (pair? result)
        (file-error 'delete-file name result))))

  ;; Calls a native that makes a descriptor, and again if there were none left. The collector
  ;; closes the files of ports that the program has dropped.
  (define (with-spare-descriptors attempt)
    (let ((result (attempt)))
      (cond ((and (pair? result) (eq? (car result) 'exhausted))
             ($collect #t)
             (attempt))
            (else result))))

  ;; The flags of `$open-file`. `create` allows a missing file, and `reuse` one that exists.
  (define (flag-bits flags)
    (if (null? flags)
        0
        (fxior (case (car flags)
                 ((read) 1) ((write) 2) ((create) 4) ((reuse) 8)
                 ((truncate) 16) ((append) 32) ((exclusive) 64))
               (flag-bits (cdr flags)))))

  ;; Returns a binary port.
  (define (open-file who name mode flags permissions)
    (let* ((path (system-name who name))
           (bits (flag-bits flags))
           (file (with-spare-descriptors (lambda () ($open-file path bits permissions)))))
      (when (pair? file)
        (file-error who name file))
      (when (memq 'append flags)
        ($set-file-position! file (vector-ref ($file-status file #t) 1)))
      (descriptor-port file (string-copy name) mode (memq 'read flags) (memq 'write flags)
                       (not (pair? ($file-position file))) #f)))

  (define (open-existing who name) (open-file who name 'block '(read reuse) #o666))

  ;; R6RS refuses to write over a file. R7RS leaves that open, and its programs expect to.
  (define (open-new who name) (open-file who name 'block '(write create) #o666))
  (define (open-afresh who name) (open-file who name 'block '(write create reuse truncate) #o666))

  (define (open-binary-input-file name) (open-existing 'open-binary-input-file name))
  (define (open-binary-output-file name) (open-afresh 'open-binary-output-file name))

  (define (open-text who open name)
    (transcode (open who name) (file-transcoder)))

  (define (open-input-file name) (open-text 'open-input-file open-existing name))
  (define (open-output-file name) (open-text 'open-output-file open-new name))
  (define (r7rs:open-output-file name) (open-text 'open-output-file open-afresh name))

  (define (call-with-file who open name procedure)
    (check who (procedure? procedure) "a procedure" procedure)
    (call-with-port (open-text who open name) procedure))

  (define (call-with-input-file name procedure)
    (call-with-file 'call-with-input-file open-existing name procedure))

  (define (call-with-output-file name procedure)
    (call-with-file 'call-with-output-file open-new name procedure))

  (define (r7rs:call-with-output-file name procedure)
    (call-with-file 'call-with-output-file open-afresh name procedure))

  (define (with-file who open current-port name thunk)
    (check who (procedure? thunk) "a procedure" thunk)
    (call-with-file who open name
                    (lambda (port)
                      (parameterize ((current-port port))
                        (thunk)))))

  (define (with-input-from-file name thunk)
    (with-file 'with-input-from-file open-existing current-input-port name thunk))

  (define (with-output-to-file name thunk)
    (with-file 'with-output-to-file open-new current-output-port name thunk))

  (define (r7rs:with-output-to-file name thunk)
    (with-file 'with-output-to-file open-afresh current-output-port name thunk)))
