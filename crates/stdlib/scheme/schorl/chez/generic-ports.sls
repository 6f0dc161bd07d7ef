;;; Textual ports that send messages to a handler.
;;;
;;; The handler manages buffers of its own through (schorl chez buffers). The port's real buffers
;;; are empty between operations, so the handler sees each one when it is made.

(library (schorl chez generic-ports)
  (export make-input-port make-output-port make-input/output-port port-handler
          window-of window-buffer window-index window-size
          window-buffer-set! window-index-set! window-size-set!)
  (import (rnrs) (only (rnrs mutable-strings) string-set!) (schorl check)
          (only (schorl port-record) new-port make-device port-property set-port-property!))

  (define-record-type window (sealed #t) (fields (mutable buffer) (mutable index) (mutable size)))

  ;; `side` is `input` or `output`.
  (define (window-of port side) (port-property port side))

  (define (room window) (fx- (window-size window) (window-index window)))

  (define (advance! window)
    (let ((index (window-index window)))
      (window-index-set! window (fx+ index 1))
      index))

  (define (generic-port who handler input output)
    (define (window buffer)
      (check who (string? buffer) "a string" buffer)
      (make-window buffer 0 (string-length buffer)))

    (define in (and input (window (car input))))
    (define out (and output (window (car output))))

    (define (fetch who port consume?)
      (let ((char (cond ((fxzero? (room in)) (handler (if consume? 'read-char 'peek-char) port))
                        (else (string-ref (window-buffer in)
                                          (if consume? (advance! in) (window-index in)))))))
        (unless (or (char? char) (eof-object? char))
          (fail who "the port's handler returned no character:" char))
        char))

    (define (read! who port buffer start count)
      (let ((char (fetch who port #t)))
        (cond ((char? char) (string-set! buffer start char) 1)
              (else 0))))

    (define (unget! port char)
      (if (and (char? char) (fxpositive? (window-index in)))
          (window-index-set! in (fx- (window-index in) 1))
          (handler 'unread-char char port)))

    ;; The handler may write to this very port, and so reuse its buffer.
    (define (write! who port buffer start count)
      (string-for-each (lambda (char)
                         (if (fxpositive? (room out))
                             (string-set! (window-buffer out) (advance! out) char)
                             (handler 'write-char char port)))
                       (substring buffer start (fx+ start count))))

    (define (flush who port)
      (when (eq? who 'flush-output-port)
        (handler 'flush-output-port port)))

    (define (ready? who port)
      (or (fxpositive? (room in)) (and (handler 'char-ready? port) #t)))

    (define (position who port) (handler 'file-position port))
    (define (set-position! who port position) (handler 'file-position port position))

    (check who (procedure? handler) "a procedure" handler)
    (let ((port (new-port (make-device "generic" 'block #f #f 16 #t #f
                                       (and in read!) (and out write!)
                                       flush ready? position set-position!
                                       (lambda (who port) (handler 'close-port port)))
                          "" in out)))
      (set-port-property! port 'handler handler)
      (set-port-property! port 'fetch fetch)
      (set-port-property! port 'unget unget!)
      (set-port-property! port 'input in)
      (set-port-property! port 'output out)
      port))

  (define (make-input-port handler buffer)
    (generic-port 'make-input-port handler (list buffer) #f))

  (define (make-output-port handler buffer)
    (generic-port 'make-output-port handler #f (list buffer)))

  (define (make-input/output-port handler input output)
    (generic-port 'make-input/output-port handler (list input) (list output)))

  (define (port-handler port)
    (or (and (port? port) (port-property port 'handler))
        (wrong-type 'port-handler "a port with a handler" port))))
