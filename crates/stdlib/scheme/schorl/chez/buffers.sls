;;; Direct access to the buffers of a port. Every change is checked, so that the port's own
;;; operations can go on trusting them.

(library (schorl chez buffers)
  (export port-input-buffer port-input-index port-input-size port-input-count
          set-port-input-buffer! set-port-input-index! set-port-input-size! port-output-buffer
          port-output-index port-output-size port-output-count set-port-output-buffer!
          set-port-output-index! set-port-output-size! textual-port-input-buffer
          textual-port-input-index textual-port-input-size textual-port-input-count
          set-textual-port-input-buffer! set-textual-port-input-index!
          set-textual-port-input-size! textual-port-output-buffer textual-port-output-index
          textual-port-output-size textual-port-output-count set-textual-port-output-buffer!
          set-textual-port-output-index! set-textual-port-output-size! binary-port-input-buffer
          binary-port-input-index binary-port-input-size binary-port-input-count
          set-binary-port-input-buffer! set-binary-port-input-index! set-binary-port-input-size!
          binary-port-output-buffer binary-port-output-index binary-port-output-size
          binary-port-output-count set-binary-port-output-buffer! set-binary-port-output-index!
          set-binary-port-output-size! port-input-empty? port-output-full?)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl port-record)
          (schorl port-buffers) (schorl chez generic-ports))

  ;; `side` is `input` or `output`.
  (define (state port side) (if (eq? side 'input) (input-state port) (output-state port)))

  (define (check-side who port side kind? description)
    (check who (and (kind? port) (state port side)) description port))

  (define (buffer port side)
    (cond ((window-of port side) => window-buffer)
          ((eq? side 'input) (in-buffer port))
          (else (out-buffer port))))

  (define (index port side)
    (cond ((window-of port side) => window-index)
          ((eq? side 'input) (in-index port))
          (else (out-index port))))

  (define (size port side)
    (cond ((window-of port side) => window-size)
          ((eq? side 'input) (in-limit port))
          (else (or (port-property port 'output-size) (buffer-length (out-buffer port))))))

  (define (count port side)
    (let ((count (fx- (size port side) (index port side))))
      (if (fxnegative? count) 0 count)))

  (define (change! who port side new-buffer new-index new-size)
    (cond ((not (and (fixnum? new-size) (fx<=? 0 new-size (buffer-length new-buffer))))
           (fail who "the size is out of range:" new-size))
          ((not (and (fixnum? new-index) (fx<=? 0 new-index new-size)))
           (fail who "the index is out of range:" new-index))
          ((window-of port side)
           => (lambda (window)
                (window-buffer-set! window new-buffer)
                (window-index-set! window new-index)
                (window-size-set! window new-size)))
          ((not (eq? (state port side) 'open)) (fail who "the port is closed:" port))
          ((eq? side 'input)
           (set-in-buffer! port new-buffer)
           (set-in-index! port new-index)
           (set-in-limit! port new-size))
          (else
           (reserve! who port 0)
           (unless (eq? new-buffer (out-buffer port))
             (set-port-extent! port 0))
           (set-out-buffer! port new-buffer)
           (set-out-index! port new-index)
           (set-out-limit! port 0)
           (set-port-property! port 'output-size
                               (and (fx<? new-size (buffer-length new-buffer)) new-size)))))

  (define (replace-buffer! who port side new)
    (if (textual-port? port)
        (check who (string? new) "a string" new)
        (check who (bytevector? new) "a bytevector" new))
    (change! who port side new 0 (buffer-length new)))

  (define-syntax define-accessors
    (syntax-rules ()
      ((_ side kind? description get-buffer get-index get-size get-count
          set-buffer! set-index! set-size!)
       (begin
         (define-checked (get-buffer port) side kind? description (buffer port 'side))
         (define-checked (get-index port) side kind? description (index port 'side))
         (define-checked (get-size port) side kind? description (size port 'side))
         (define-checked (get-count port) side kind? description (count port 'side))
         (define-checked (set-buffer! port new) side kind? description
           (replace-buffer! 'set-buffer! port 'side new))
         (define-checked (set-index! port new) side kind? description
           (change! 'set-index! port 'side (buffer port 'side) new (size port 'side)))
         (define-checked (set-size! port new) side kind? description
           (change! 'set-size! port 'side (buffer port 'side) 0 new))))))

  (define-syntax define-checked
    (syntax-rules ()
      ((_ (name port parameter ...) side kind? description body)
       (define (name port parameter ...)
         (check-side 'name port 'side kind? description)
         body))))

  (define-accessors input port? "an input port"
    port-input-buffer port-input-index port-input-size port-input-count
    set-port-input-buffer! set-port-input-index! set-port-input-size!)

  (define-accessors output port? "an output port"
    port-output-buffer port-output-index port-output-size port-output-count
    set-port-output-buffer! set-port-output-index! set-port-output-size!)

  (define-accessors input textual-port? "a textual input port"
    textual-port-input-buffer textual-port-input-index textual-port-input-size
    textual-port-input-count
    set-textual-port-input-buffer! set-textual-port-input-index! set-textual-port-input-size!)

  (define-accessors output textual-port? "a textual output port"
    textual-port-output-buffer textual-port-output-index textual-port-output-size
    textual-port-output-count
    set-textual-port-output-buffer! set-textual-port-output-index! set-textual-port-output-size!)

  (define-accessors input binary-port? "a binary input port"
    binary-port-input-buffer binary-port-input-index binary-port-input-size binary-port-input-count
    set-binary-port-input-buffer! set-binary-port-input-index! set-binary-port-input-size!)

  (define-accessors output binary-port? "a binary output port"
    binary-port-output-buffer binary-port-output-index binary-port-output-size
    binary-port-output-count
    set-binary-port-output-buffer! set-binary-port-output-index! set-binary-port-output-size!)

  (define-checked (port-input-empty? port) input port? "an input port"
    (fxzero? (count port 'input)))

  (define-checked (port-output-full? port) output port? "an output port"
    (fxzero? (count port 'output))))
