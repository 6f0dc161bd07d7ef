;;; The procedures of SRFI 64 that read and change a test runner.

(library (schorl srfi 64 runners)
  (export test-runner? test-runner-null test-runner-reset
          test-runner-pass-count test-runner-pass-count!
          test-runner-fail-count test-runner-fail-count!
          test-runner-xpass-count test-runner-xpass-count!
          test-runner-xfail-count test-runner-xfail-count!
          test-runner-skip-count test-runner-skip-count!
          test-runner-test-name test-runner-group-path
          test-runner-group-stack test-runner-group-stack!
          test-runner-aux-value test-runner-aux-value!
          test-runner-on-test-begin test-runner-on-test-begin!
          test-runner-on-test-end test-runner-on-test-end!
          test-runner-on-group-begin test-runner-on-group-begin!
          test-runner-on-group-end test-runner-on-group-end!
          test-runner-on-bad-count test-runner-on-bad-count!
          test-runner-on-bad-end-name test-runner-on-bad-end-name!
          test-runner-on-final test-runner-on-final!
          test-result-ref test-result-set! test-result-remove test-result-clear
          test-result-alist test-result-alist!)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists)
          (schorl hashtables) (schorl srfi arguments) (schorl srfi 64 state))

  (define (test-runner-null)
    (make-runner))

  (define (slot who runner key default)
    (check-runner who runner)
    (hashtable-ref (slots runner) key default))

  (define (set-slot! who runner key value)
    (check-runner who runner)
    (hashtable-set! (slots runner) key value))

  (define-syntax define-slots
    (syntax-rules ()
      ((_ default (valid? expected) (key getter setter) ...)
       (begin
         (begin
           (define (getter runner)
             (slot 'getter runner 'key default))
           (define (setter runner value)
             (check 'setter (valid? value) expected value)
             (set-slot! 'setter runner 'key value)))
         ...))))

  (define-slots 0 (exact-integer? "a count")
    (pass test-runner-pass-count test-runner-pass-count!)
    (fail test-runner-fail-count test-runner-fail-count!)
    (xpass test-runner-xpass-count test-runner-xpass-count!)
    (xfail test-runner-xfail-count test-runner-xfail-count!)
    (skip test-runner-skip-count test-runner-skip-count!))

  (define-slots '() (list? "a list")
    (names test-runner-group-stack test-runner-group-stack!)
    (properties test-result-alist test-result-alist!))

  (define (do-nothing . arguments)
    (if #f #f))

  (define-slots do-nothing (procedure? "a procedure")
    (test-begin test-runner-on-test-begin test-runner-on-test-begin!)
    (test-end test-runner-on-test-end test-runner-on-test-end!)
    (group-begin test-runner-on-group-begin test-runner-on-group-begin!)
    (group-end test-runner-on-group-end test-runner-on-group-end!)
    (bad-count test-runner-on-bad-count test-runner-on-bad-count!)
    (bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
    (final test-runner-on-final test-runner-on-final!))

  (define (test-runner-aux-value runner)
    (slot 'test-runner-aux-value runner 'aux #f))

  (define (test-runner-aux-value! runner value)
    (set-slot! 'test-runner-aux-value! runner 'aux value))

  (define (test-runner-test-name runner)
    (check-runner 'test-runner-test-name runner)
    (test-name runner))

  (define (test-runner-group-path runner)
    (reverse (slot 'test-runner-group-path runner 'names '())))

  ;; The call-backs and the auxiliary value stay.
  (define (test-runner-reset runner)
    (check-runner 'test-runner-reset runner)
    (for-each (lambda (key) (hashtable-delete! (slots runner) key))
              '(pass fail xpass xfail skip names properties))
    (for-each (lambda (set!) (set! runner '()))
              (list set-skips! set-known-failures! set-selection! set-groups!))
    (set-test-name! runner ""))

  ;;; The properties of the latest test

  (define-optional (test-result-ref runner name) ((default #f))
    (let ((entry (assq name (slot 'test-result-ref runner 'properties '()))))
      (if entry (cdr entry) default)))

  (define (properties-but who runner name)
    (remp (lambda (entry) (eq? (car entry) name)) (slot who runner 'properties '())))

  (define (test-result-set! runner name value)
    (test-result-alist! runner
                        (cons (cons name value)
                              (properties-but 'test-result-set! runner name))))

  (define (test-result-remove runner name)
    (test-result-alist! runner (properties-but 'test-result-remove runner name)))

  (define (test-result-clear runner)
    (set-slot! 'test-result-clear runner 'properties '())))
