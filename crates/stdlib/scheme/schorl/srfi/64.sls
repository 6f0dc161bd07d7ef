;;; SRFI 64: test suites. This is what runs tests and groups.

(library (schorl srfi 64)
  (export test-begin test-end test-group test-group-with-cleanup
          test-assert test-eqv test-eq test-equal test-approximate test-error
          test-match-name test-match-nth test-match-any test-match-all
          test-skip test-expect-fail test-apply test-with-runner
          test-runner-current test-runner-get test-runner-factory
          test-runner-create test-result-kind test-passed? test-read-eval-string)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl lists)
          (schorl control) (schorl exceptions) (schorl equal) (schorl parameters)
          (schorl records) (schorl conditions) (schorl memory-ports)
          (schorl textual-io) (schorl read) (schorl eval)
          (schorl srfi arguments) (schorl srfi 64 runners) (schorl srfi 64 state)
          (schorl srfi 64 reports))

  (export (import (schorl srfi 64 runners) (schorl srfi 64 reports)))

  ;;; The current runner

  (define test-runner-current
    (make-parameter
     #f
     (lambda (runner)
       (check 'test-runner-current (or (not runner) (test-runner? runner))
              "a test runner" runner)
       runner)))

  (define test-runner-factory
    (make-parameter test-runner-simple
                    (lambda (factory)
                      (check-procedures 'test-runner-factory factory)
                      factory)))

  (define (test-runner-create)
    ((test-runner-factory)))

  (define (test-runner-get)
    (or (test-runner-current)
        (fail 'test-runner-get "there is no test runner; call test-begin first")))

  (define-syntax test-with-runner
    (syntax-rules ()
      ((_ runner body ...)
       (parameterize ((test-runner-current runner)) body ...))))

  (define-optional (test-result-kind) ((runner (test-runner-get)))
    (test-result-ref runner 'result-kind))

  (define-optional (test-passed?) ((runner (test-runner-get)))
    (and (memq (test-result-kind runner) '(pass xpass)) #t))

  ;;; Specifiers

  (define (test-match-name name)
    (lambda (runner) (equal? name (test-runner-test-name runner))))

  (define-optional (test-match-nth first) ((count 1))
    (check-count 'test-match-nth first)
    (check-count 'test-match-nth count)
    (let ((calls 0))
      (lambda (runner)
        (set! calls (+ calls 1))
        (and (<= first calls) (< calls (+ first count))))))

  (define (matchers who specifiers)
    (map (lambda (specifier)
           (cond ((procedure? specifier) specifier)
                 ((string? specifier) (test-match-name specifier))
                 ((and (fixnum? specifier) (fx>=? specifier 0))
                  (test-match-nth 1 specifier))
                 (else (wrong-type who "a procedure, a name or a count" specifier))))
         specifiers))

  ;; Every matcher is asked, since some count the questions.
  (define (answers matchers runner)
    (map (lambda (matches?) (and (matches? runner) #t)) matchers))

  (define (any-matches? matchers runner)
    (and (memq #t (answers matchers runner)) #t))

  (define (test-match-any . specifiers)
    (let ((matchers (matchers 'test-match-any specifiers)))
      (lambda (runner) (any-matches? matchers runner))))

  (define (test-match-all . specifiers)
    (let ((matchers (matchers 'test-match-all specifiers)))
      (lambda (runner) (not (memq #f (answers matchers runner))))))

  (define (test-skip . specifiers)
    (let ((runner (test-runner-get)))
      (set-skips! runner
                  (cons (apply test-match-all (matchers 'test-skip specifiers))
                        (skips runner)))))

  (define (test-expect-fail . specifiers)
    (let ((runner (test-runner-get)))
      (set-known-failures!
       runner
       (cons (apply test-match-all (matchers 'test-expect-fail specifiers))
             (known-failures runner)))))

  (define (test-apply first . others)
    (cond ((test-runner? first)
           (test-with-runner first (apply test-apply others)))
          ((test-runner-current)
           (let ((backwards (reverse (cons first others))))
             (call-with-selection (matchers 'test-apply (reverse (cdr backwards)))
                                  (car backwards))))
          (else
           (let ((runner (test-runner-create)))
             (apply test-apply runner first others)
             ((test-runner-on-final runner) runner)))))

  (define (call-with-selection chosen thunk)
    (check-procedures 'test-apply thunk)
    (let* ((runner (test-runner-get))
           (outer (selection runner)))
      (dynamic-wind
        (lambda () (set-selection! runner (append chosen outer)))
        thunk
        (lambda () (set-selection! runner outer)))))

  ;;; Groups

  (define (count-case! runner)
    (unless (null? (groups runner))
      (let ((group (car (groups runner))))
        (set-group-cases! group (+ (group-cases group) 1)))))

  (define-optional (test-begin name) ((count #f))
    (unless (test-runner-current)
      (test-runner-current (test-runner-create)))
    (let ((runner (test-runner-current)))
      (set-test-name! runner name)
      (count-case! runner)
      ((test-runner-on-group-begin runner) runner name count)
      (set-groups! runner
                   (cons (make-group count 0 (skips runner) (known-failures runner))
                         (groups runner)))
      (test-runner-group-stack! runner (cons name (test-runner-group-stack runner)))))

  ;; The runner stays current: suites ask for its counts to choose an exit status.
  (define-optional (test-end) ((name #f))
    (let ((runner (test-runner-current)))
      (unless (and runner (pair? (groups runner)))
        (fail 'test-end "no test group has begun"))
      (let ((group (car (groups runner)))
            (names (test-runner-group-stack runner)))
        (when (and name (not (equal? name (car names))))
          ((test-runner-on-bad-end-name runner) runner (car names) name))
        (when (and (group-size group)
                   (not (eqv? (group-size group) (group-cases group))))
          ((test-runner-on-bad-count runner)
           runner (group-cases group) (group-size group)))
        ((test-runner-on-group-end runner) runner)
        (set-groups! runner (cdr (groups runner)))
        (test-runner-group-stack! runner (cdr names))
        (set-skips! runner (group-outer-skips group))
        (set-known-failures! runner (group-outer-failures group))
        (when (null? (groups runner))
          ((test-runner-on-final runner) runner)))))

  (define-syntax test-group
    (syntax-rules ()
      ((_ name body ...) (run-group name (lambda () body ... (values))))))

  (define (run-group name thunk)
    (let ((runner (test-runner-current)))
      (when runner
        (start-case! runner name '()))
      (cond ((and runner (any-matches? (skips runner) runner))
             (count-case! runner)
             (record-result! runner 'skip))
            (else
             (dynamic-wind (lambda () (test-begin name))
                           thunk
                           (lambda () (test-end name)))))))

  (define-syntax test-group-with-cleanup
    (syntax-rules ()
      ((_ name body ... cleanup)
       (test-group name
         (dynamic-wind values
                       (lambda () body ... (values))
                       (lambda () cleanup))))))

  ;;; Tests

  (define (start-case! runner name properties)
    (test-result-alist! runner properties)
    (set-test-name! runner name))

  (define (record-result! runner kind)
    (test-result-set! runner 'result-kind kind)
    (count-result! runner kind))

  ;; `judge` takes the runner, to record what it sees, and says if the test passes.
  (define (run-test name form judge)
    (let ((runner (test-runner-get)))
      (start-case! runner name (list (cons 'source-form form)))
      (count-case! runner)
      (let* ((chosen? (or (null? (selection runner))
                          (any-matches? (selection runner) runner)))
             (skip? (or (any-matches? (skips runner) runner) (not chosen?)))
             (doomed? (any-matches? (known-failures runner) runner)))
        (when (or skip? doomed?)
          (test-result-set! runner 'result-kind (if skip? 'skip 'xfail)))
        ((test-runner-on-test-begin runner) runner)
        (record-result! runner
                        (cond (skip? 'skip)
                              ((passes? runner judge) (if doomed? 'xpass 'pass))
                              (else (if doomed? 'xfail 'fail))))
        ((test-runner-on-test-end runner) runner))))

  (define (passes? runner judge)
    (guard (raised (#t (note! runner 'actual-error raised) #f))
      (judge runner)))

  (define (note! runner property value)
    (test-result-set! runner property value)
    value)

  ;; Defines a form that takes an optional name before its operands.
  (define-syntax define-test
    (syntax-rules ()
      ((_ (keyword operand ...) runner verdict)
       (define-syntax keyword
         (syntax-rules ()
           ((_ operand ...)
            (run-test "" '(keyword operand ...) (lambda (runner) verdict)))
           ((_ name operand ...)
            (run-test name '(keyword name operand ...) (lambda (runner) verdict))))))))

  (define-syntax define-comparisons
    (syntax-rules ()
      ((_ (keyword same?) ...)
       (begin
         (define-test (keyword expected actual) runner
           (same? (note! runner 'expected-value expected)
                  (note! runner 'actual-value actual)))
         ...))))

  (define-comparisons (test-eq eq?) (test-eqv eqv?) (test-equal equal?))

  (define-test (test-assert actual) runner
    (note! runner 'actual-value actual))

  (define-test (test-approximate expected actual tolerance) runner
    (near? (note! runner 'expected-value expected)
           (note! runner 'actual-value actual)
           tolerance))

  (define (near? expected actual tolerance)
    (<= (- expected tolerance) actual (+ expected tolerance)))

  (define-syntax test-error
    (syntax-rules ()
      ((_ expression)
       (run-test "" '(test-error expression) (raises #t expression)))
      ((_ type expression)
       (run-test "" '(test-error type expression) (raises type expression)))
      ((_ name type expression)
       (run-test name '(test-error name type expression) (raises type expression)))))

  (define-syntax raises
    (syntax-rules ()
      ((_ type expression)
       (lambda (runner) (raises? runner type (lambda () expression))))))

  (define (raises? runner type thunk)
    (note! runner 'expected-error type)
    (guard (raised (#t (of-type? (note! runner 'actual-error raised) type)))
      (let-values ((results (thunk)))
        (when (pair? results)
          (note! runner 'actual-value (car results)))
        #f)))

  (define (of-type? raised type)
    (cond ((procedure? type) (type raised))
          ((record-type-descriptor? type)
           (exists (record-predicate type)
                   (if (condition? raised) (simple-conditions raised) (list raised))))
          (else #t)))

  (define (test-read-eval-string text)
    (checked-string-length 'test-read-eval-string text)
    (let* ((port (open-input-string text))
           (form (read port)))
      (unless (eof-object? (read-char port))
        (fail 'test-read-eval-string "there is text after the first datum:" text))
      (eval form (interaction-environment)))))
