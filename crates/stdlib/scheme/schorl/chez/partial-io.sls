;;; Transfers of as much as is at hand, and ports that do not wait.

(library (schorl chez partial-io)
  (export get-string-some get-string-some! get-bytevector-some! put-string-some put-bytevector-some
          block-read block-write port-nonblocking? set-port-nonblocking!
          port-has-port-nonblocking?? port-has-set-port-nonblocking!?)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl port-record)
          (schorl port-buffers) (schorl memory-ports) (only (schorl chez ports) port-descriptor))

  (define (can-be-nonblocking? who port)
    (check who (port? port) "a port" port)
    (or (memory-input? port) (memory-output? port) (and (port-descriptor port) #t)))

  (define (port-has-port-nonblocking?? port)
    (can-be-nonblocking? 'port-has-port-nonblocking?? port))

  (define (port-has-set-port-nonblocking!? port)
    (can-be-nonblocking? 'port-has-set-port-nonblocking!? port))

  (define (check-mode who port)
    (unless (can-be-nonblocking? who port)
      (fail who "the port does not support this operation:" port)))

  (define (port-nonblocking? port)
    (check-mode 'port-nonblocking? port)
    (port-property port 'nonblocking))

  (define (set-port-nonblocking! port nonblocking?)
    (check-mode 'set-port-nonblocking! port)
    (set-port-property! port 'nonblocking (and nonblocking? #t)))

  (define (lesser a b) (if (fx<? a b) a b))

  (define (checked-length who port buffer)
    (if (textual-port? port)
        (check who (string? buffer) "a string" buffer)
        (check who (bytevector? buffer) "a bytevector" buffer))
    (buffer-length buffer))

  ;;; Input

  (define (get-string-some port)
    (define who 'get-string-some)
    (check-textual-input who port)
    (cond ((would-block? who port) (subbuffer "" 0 0))
          ((available? who port) (read-up-to who port (unread-count port)))
          (else (take-eof! port))))

  (define (get-some! who port buffer start count)
    (check-span who start count (checked-length who port buffer))
    (cond ((or (fxzero? count) (would-block? who port)) 0)
          ((available? who port)
           (read-some! who port buffer start (lesser count (unread-count port))))
          (else (take-eof! port))))

  (define (get-string-some! port string start count)
    (check-textual-input 'get-string-some! port)
    (get-some! 'get-string-some! port string start count))

  (define (get-bytevector-some! port bytes start count)
    (check-binary-input 'get-bytevector-some! port)
    (get-some! 'get-bytevector-some! port bytes start count))

  (define block-read
    (case-lambda
      ((port string)
       (check-textual-input 'block-read port)
       (block-read port string (checked-length 'block-read port string)))
      ((port string count)
       (check-textual-input 'block-read port)
       (get-some! 'block-read port string 0 count))))

  ;;; Output

  ;; A pipe that is writable at all takes a page, which holds this many characters in any encoding.
  (define safe-count 512)

  (define (put-some who port buffer start count)
    (let* ((length (checked-length who port buffer))
           (count (or count (and (fixnum? start) (fx<=? 0 start length) (fx- length start))))
           (file (and (port-property port 'nonblocking) (port-descriptor port))))
      (check-span who start count length)
      (let ((count (cond ((not file) count)
                         (($file-writable? file) (lesser count safe-count))
                         (else 0))))
        (when (fxpositive? count)
          (write-from! who port buffer start count)
          (flush! who port))
        count)))

  (define-syntax define-put
    (syntax-rules ()
      ((_ who check-port)
       (define who
         (case-lambda
           ((port buffer) (who port buffer 0 #f))
           ((port buffer start) (who port buffer start #f))
           ((port buffer start count)
            (check-port 'who port)
            (put-some 'who port buffer start count)))))))

  (define-put put-string-some check-textual-output)
  (define-put put-bytevector-some check-binary-output)

  (define block-write
    (case-lambda
      ((port string)
       (check-textual-output 'block-write port)
       (block-write port string (checked-length 'block-write port string)))
      ((port string count)
       (check-textual-output 'block-write port)
       (check-span 'block-write 0 count (checked-length 'block-write port string))
       (write-from! 'block-write port string 0 count)
       (flush! 'block-write port)))))
