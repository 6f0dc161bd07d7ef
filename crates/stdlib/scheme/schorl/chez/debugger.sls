;;; The debugger: walks the calls that wait in a continuation, and evaluates
;;; among their variables. It finds them in the tables that the collector uses,
;;; so programs run just as fast whether or not they are debugged.

(library (schorl chez debugger)
  (export debug debug-condition debug-on-exception break break-handler inspect
          note-stop! show-last-calls)
  (import (rnrs) (schorl check) (schorl roots)
          (only (schorl primitives) $set-timer! unbox set-box!)
          (only (schorl control) host-request with-frames)
          (only (schorl parameters) make-parameter)
          (only (schorl chez ports) console-error-port)
          (only (schorl chez format) format)
          (only (schorl chez interrupts) procedure-parameter)
          (schorl chez prompt) (schorl chez inspector))

  ;;; Frames, as the engine describes them

  (define (frames-from frames start count)
    (host-request 'console:frames frames start count))

  (define (frame-at frames index)
    (let ((found (if (and (fixnum? index) (fx>=? index 0)) (frames-from frames index 1) '())))
      (and (pair? found) (car found))))

  (define (frame-procedure frame) (vector-ref frame 0))
  (define (frame-location frame) (vector-ref frame 1))
  (define (frame-source frame) (vector-ref frame 2))

  ;; Lists of a name, a getter and a setter.
  (define (frame-variables frame)
    (define (variable name value boxed?)
      (if boxed?
          (list name (lambda () (unbox value)) (lambda (new) (set-box! value new)))
          (list name
                (lambda () value)
                (lambda (new) (fail 'set! "the program never assigns this variable:" name)))))
    (map (lambda (entry) (apply variable entry)) (vector-ref frame 3)))

  ;; The first of each name.
  (define (visible-variables frame)
    (let ((all (frame-variables frame)))
      (filter (lambda (variable) (eq? variable (assq (car variable) all))) all)))

  ;;; Showing them

  (define calls-a-page 20)

  (define (show-heading index frame)
    (say "#" index " ")
    (when (frame-procedure frame)
      (say (frame-procedure frame) ", "))
    (say (frame-location frame) "\n"))

  (define (show-variables frame)
    (for-each (lambda (variable) (say "  " (car variable) " = " (brief ((cadr variable))) "\n"))
              (frame-variables frame)))

  (define (show-frame index frame)
    (show-heading index frame)
    (say (frame-source frame))
    (show-variables frame))

  ;; The call at `marked` gets an arrow.
  (define (show-calls frames start marked)
    (let loop ((found (frames-from frames start (+ calls-a-page 1))) (index start))
      (cond ((null? found))
            ((= index (+ start calls-a-page))
             (say "  ... and more; type ,backtrace " index "\n"))
            (else (say (if (eqv? index marked) "> " "  "))
                  (show-heading index (car found))
                  (loop (cdr found) (+ index 1))))))

  (define (with-number text default receiver)
    (let ((number (if (string=? text "") default (string->number text))))
      (if (and (fixnum? number) (fx>=? number 0))
          (receiver number)
          (say "Expected a number from 0 up, got " text ".\n"))))

  ;;; The prompt

  ;; Returns `continue`, `quit`, or `end` at the end of the input.
  (define (walk frames can-continue?)
    (define index 0)
    (define frame (frame-at frames 0))
    (define (variables) (if frame (visible-variables frame) '()))
    (define (go! target)
      (let ((found (frame-at frames target)))
        (cond (found (set! index target) (set! frame found) (show-frame index frame))
              (frame (say "There is no call #" target ".\n"))
              (else (say "No call of the program is waiting.\n")))))
    (define (evaluate form) (evaluate-with (variables) form))
    (define (commands leave)
      (list
       (command "backtrace" "[N]" "list the calls that have not returned, from #N"
                (lambda (text) (with-number text 0 (lambda (n) (show-calls frames n index)))))
       (command "up" "[N]" "go to the caller, or N calls outwards"
                (lambda (text) (with-number text 1 (lambda (n) (go! (+ index n))))))
       (command "down" "[N]" "go back inwards"
                (lambda (text)
                  (with-number text 1
                               (lambda (n)
                                 (if (zero? index)
                                     (say "This is the innermost call.\n")
                                     (go! (max 0 (- index n))))))))
       (command "frame" "[N]" "show this call again, or go to call #N"
                (lambda (text) (with-number text index go!)))
       (command "variables" "" "show the variables that the call still needs"
                (lambda (_)
                  (if (null? (variables))
                      (say "No variable is live here.\n")
                      (show-variables frame))))
       (command "inspect" "EXPR" "walk through the parts of a value"
                (lambda (text)
                  (for-each (lambda (form) (inspect (evaluate form))) (read-all text))))
       (command "continue" "" "let the program go on after a break or Ctrl-C"
                (lambda (_)
                  (if can-continue?
                      (leave 'continue)
                      (say "The program cannot go on from here.\n"))))
       (command "quit" "" "leave the debugger" (lambda (_) (leave 'quit)))))
    (go! 0)
    (call/cc
     (lambda (leave)
       (let ((commands (commands leave)))
         (converse (lambda () (read-input "debug> " commands (map car (variables))))
                   (lambda (text)
                     (run-input text commands
                                "An expression is evaluated with the variables of the call."
                                (lambda (text)
                                  (for-each (lambda (form)
                                              (call-with-values (lambda () (evaluate form))
                                                show-values))
                                            (read-all text)))))
                   values
                   values))
       'end)))

  (define (inspect object)
    (let ((frames (and (procedure? object) (host-request 'console:continuation-frames object))))
      (if frames (walk frames #f) (inspect-value object))
      (if #f #f)))

  ;;; The last stop

  (define last-stop #f)

  (define debug-condition
    (make-parameter #f
                    (lambda (value)
                      (check 'debug-condition (or (not value) (condition? value))
                             "a condition or #f" value)
                      value)))

  ;; `stop` is #f for one that is not kept.
  (define (remember! stop)
    (set! last-stop stop)
    (debug-condition (and stop (condition? (stop-condition stop)) (stop-condition stop))))

  (define (note-stop! stop)
    (remember! stop)
    (when (and stop (debug-on-exception))
      (debug)))

  (define (with-last-stop receiver)
    (if last-stop
        (receiver last-stop)
        (say "There is no error or break to look at.\n")))

  (define (debug)
    (with-last-stop
     (lambda (stop)
       (when (eq? (walk (stop-frames stop) (stop-resume stop)) 'continue)
         (remember! #f)
         ((stop-resume stop))))))

  (define (show-last-calls text)
    (with-last-stop
     (lambda (stop) (with-number text 0 (lambda (n) (show-calls (stop-frames stop) n #f))))))

  ;;; Outside a REPL, the program ends when the debugger is left.

  (define (debug-and-end object resumable?)
    (if (debug-on-exception)
        (with-frames
         (lambda (frames)
           (put-string (console-error-port)
                       (stop-text object (host-request 'console:trace frames)))
           (let ((ticks ($set-timer! 0)))
             (if (eq? (walk frames resumable?) 'continue)
                 ($set-timer! ticks)
                 (host-request 'exit failure)))))
        (host-request 'uncaught object)))

  (define failure 70)

  (define debug-on-exception
    (make-parameter #f
                    (lambda (value)
                      (when (and value (not (catcher)))
                        (set-catcher! debug-and-end))
                      (and value #t))))

  ;;; Breaks

  (define (break . arguments)
    (apply (break-handler) arguments))

  (define (break-message who message irritants)
    (check 'break (or (not who) (symbol? who) (string? who))
           "a symbol, a string or #f as the first argument" who)
    (check 'break (or (not message) (string? message)) "a string as the message" message)
    (string-append (if who (format "Break in ~a" who) "Break")
                   (if message (string-append ": " (apply format message irritants)) "")))

  (define default-break-handler
    (case-lambda
      (() (default-break-handler #f #f))
      ((who) (default-break-handler who #f))
      ((who message . irritants)
       (let* ((text (break-message who message irritants))
              (ticks ($set-timer! 0)))
         (say text "\n")
         (call/cc
          (lambda (resume)
            (with-frames
             (lambda (frames)
               (when (eq? (walk frames #t) 'quit)
                 (remember! (make-stop (make-message-condition text) frames resume))
                 (reset))))))
         ($set-timer! ticks)
         (if #f #f)))))

  (define break-handler (procedure-parameter 'break-handler default-break-handler)))
