;;; The simple runner of SRFI 64, which reports on the current output port.

(library (schorl srfi 64 reports)
  (export test-runner-simple test-on-test-begin-simple test-on-test-end-simple
          test-on-group-begin-simple test-on-group-end-simple
          test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists)
          (schorl equal) (schorl write) (schorl textual-io)
          (only (schorl boot) describe-raised)
          (only (schorl srfi 64 state) check-runner) (schorl srfi 64 runners))

  (define (test-runner-simple)
    (let ((runner (test-runner-null)))
      (test-runner-on-test-begin! runner test-on-test-begin-simple)
      (test-runner-on-test-end! runner test-on-test-end-simple)
      (test-runner-on-group-begin! runner test-on-group-begin-simple)
      (test-runner-on-group-end! runner test-on-group-end-simple)
      (test-runner-on-bad-count! runner test-on-bad-count-simple)
      (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
      (test-runner-on-final! runner test-on-final-simple)
      runner))

  (define (line . parts)
    (for-each display parts)
    (newline))

  ;; The simple runner has nothing to say at these two moments.
  (define (test-on-test-begin-simple runner)
    (check-runner 'test-on-test-begin-simple runner))

  (define (test-on-group-end-simple runner)
    (check-runner 'test-on-group-end-simple runner))

  (define (test-on-group-begin-simple runner name count)
    (when (null? (test-runner-group-stack runner))
      (line "%%%% Starting test " name)))

  (define (test-on-test-end-simple runner)
    (define (detail label property show)
      (let ((entry (assq property (test-result-alist runner))))
        (when entry
          (display label)
          (show (cdr entry))
          (newline))))
    (let ((kind (test-result-ref runner 'result-kind))
          (name (test-runner-test-name runner)))
      (when (memq kind '(fail xpass))
        (line (if (eq? kind 'fail) "FAIL" "XPASS")
              (if (equal? name "") "" " ")
              name)
        (detail "  form:     " 'source-form write)
        (detail "  expected: " 'expected-value write)
        (detail "  returned: " 'actual-value write)
        (detail "  raised:   " 'actual-error
                (lambda (raised) (display (cadr (describe-raised raised))))))))

  (define (test-on-bad-count-simple runner actual expected)
    (line "FAIL the number of tests in " (test-runner-group-path runner)
          " is " actual ", not " expected)
    (test-runner-fail-count! runner (+ (test-runner-fail-count runner) 1)))

  (define (test-on-bad-end-name-simple runner begin-name end-name)
    (fail 'test-end "the name is not that of the open group:" end-name begin-name))

  (define (test-on-final-simple runner)
    (for-each (lambda (label count)
                (when (positive? (count runner))
                  (line "# of " label (count runner))))
              '("expected passes      " "expected failures    " "unexpected successes "
                "unexpected failures  " "skipped tests        ")
              (list test-runner-pass-count test-runner-xfail-count
                    test-runner-xpass-count test-runner-fail-count
                    test-runner-skip-count))))
