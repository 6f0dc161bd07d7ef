;;; Continuations. One is the frames that `$capture` gives, together with the
;;; winders and the exception handlers that were current.

(library (schorl control)
  (export call-with-current-continuation
          (rename (call-with-current-continuation call/cc))
          dynamic-wind make-winder apply
          call-with-jump with-frames with-cleanup wind-to unwind-all host-request give-up
          wind-bindings is-binding-winder? winder-before winder-after winder-parent)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl roots))

  (define apply
    (case-lambda
      ((procedure arguments) ($apply procedure arguments))
      ((procedure a arguments) ($apply procedure (cons a arguments)))
      ((procedure a b arguments) ($apply procedure (cons* a b arguments)))
      ((procedure a . more)
       ($apply procedure
               (let spread ((a a) (more more))
                 (if (null? more)
                     a
                     (cons a (spread (car more) (cdr more)))))))))

  ;; Runs `cleanup` when `expression` returns, and passes on its values.
  (define-syntax with-cleanup
    (syntax-rules ()
      ((_ expression cleanup ...)
       (call-with-values (lambda () expression)
         (case-lambda
           ((result) cleanup ... result)
           (results cleanup ... ($list->values results)))))))

  ;;; Winders

  (define-syntax new-winder
    (syntax-rules ()
      ((_ before after mark ...)
       (let ((parent (winders)))
         (vector before after parent (fx+ (winder-depth parent) 1) (handlers) mark ...)))))

  (define (make-winder before after) (new-winder before after))

  (define (winder-before winder) (vector-ref winder 0))
  (define (winder-after winder) (vector-ref winder 1))
  (define (winder-parent winder) (vector-ref winder 2))
  (define (winder-depth winder) (if winder (vector-ref winder 3) 0))
  (define (winder-handlers winder) (vector-ref winder 4))
  (define (is-binding-winder? winder) (fx>? (vector-length winder) 5))

  (define-syntax wind
    (syntax-rules ()
      ((_ before thunk after mark ...)
       (begin
         (before)
         (let ((winder (new-winder before after mark ...)))
           (set-winders! winder)
           (with-cleanup (thunk)
             (set-winders! (winder-parent winder))
             (after)))))))

  (define (dynamic-wind before thunk after)
    (check 'dynamic-wind (procedure? before) "a procedure" before)
    (check 'dynamic-wind (procedure? thunk) "a procedure" thunk)
    (check 'dynamic-wind (procedure? after) "a procedure" after)
    (wind before thunk after))

  ;; For `parameterize`, whose thunks may be called again when the first thread starts.
  (define (wind-bindings before thunk after)
    (wind before thunk after 'bindings))

  ;; Leaves and enters extents until `target` is the innermost. Each thunk runs
  ;; with the winders and the handlers of its `dynamic-wind`.
  (define (wind-to target)
    (let ((current (winders)))
      (cond ((eq? current target))
            ((fx>=? (winder-depth current) (winder-depth target))
             (set-winders! (winder-parent current))
             (set-handlers! (winder-handlers current))
             ((winder-after current))
             (wind-to target))
            (else
             (wind-to (winder-parent target))
             (set-handlers! (winder-handlers target))
             ((winder-before target))
             (set-winders! target)))))

  (define (unwind-all)
    (wind-to #f))

  (define-syntax restore
    (syntax-rules ()
      ((_ saved-winders saved-handlers)
       (begin
         (unless (eq? (winders) saved-winders)
           (wind-to saved-winders))
         (set-handlers! saved-handlers)))))

  ;;; Continuations

  ;; All in one body, so that the inliner can open it on a known receiver. The
  ;; continuation then needs no closure if the receiver only calls it. The
  ;; inspector knows a continuation by the name that it has here.
  (define (call-with-current-continuation receiver)
    (check 'call/cc (procedure? receiver) "a procedure" receiver)
    ($capture
     (lambda (frames unused)
       (let ((saved-winders (winders))
             (saved-handlers (handlers)))
         (define continuation
           (case-lambda
             ((result)
              (restore saved-winders saved-handlers)
              ($resume frames result))
             (results
              (restore saved-winders saved-handlers)
              ($resume-with frames values results))))
         (receiver continuation)))
     #f))

  ;; Like `call/cc`, but the receiver gets a procedure that calls a thunk in the
  ;; continuation, rather than returning to it.
  (define (call-with-jump receiver)
    ($capture pass-jump receiver))

  (define (pass-jump frames receiver)
    (let ((saved-winders (winders))
          (saved-handlers (handlers)))
      (receiver (lambda (thunk)
                  (restore saved-winders saved-handlers)
                  ($resume-with frames thunk '())))))

  ;; The receiver is tail-called with the bare frames of the continuation.
  (define (with-frames receiver)
    ($capture (lambda (frames receiver) (receiver frames)) receiver))

  ;; Leaves to the engine with `(frames name argument ...)`, and returns its
  ;; answer. The engine may run other Scheme code meanwhile. What that raises
  ;; comes back in the answer, so the base handler must not see it yet.
  (define (host-request . request)
    (let ((saved-winders (winders))
          (saved-handlers (handlers))
          (saved-catcher (catcher))
          (saved-base (base-handler)))
      (unless (eq? (car request) 'uncaught)
        (set-base-handler! #f))
      (with-cleanup ($capture leave-with request)
        (set-base-handler! (or (base-handler) saved-base))
        (set-catcher! saved-catcher)
        (set-winders! saved-winders)
        (set-handlers! saved-handlers))))

  ;; The end of an object that no handler took. This returns only if a debugger
  ;; lets the program go on, which it may if that is `resumable?`.
  (define (give-up object resumable?)
    (if (catcher)
        ((catcher) object resumable?)
        (host-request 'uncaught object)))

  (define (leave-with frames request)
    ($leave (cons frames request))))
