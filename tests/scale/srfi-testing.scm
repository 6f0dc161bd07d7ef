(import (rnrs) (srfi :64))

;; The simple runner.
(test-begin "outer")
(test-assert (pair? '(1)))
(test-equal "wrong" '(1) (list 2))
(test-eqv 1 (car '()))
(test-approximate 1 1.05 0.1)
(test-error (raise 'anything))
(test-error "by predicate" symbol? (raise 'anything))
(test-error "by type" (record-type-descriptor &assertion) (car '()))
(test-error "of another type" string? (raise 'anything))
(test-expect-fail 2)
(test-eq 'a 'b)
(test-eq "lucky" 'a 'a)
(test-skip "left out")
(test-group "left out" (display "never"))
(test-begin "miscounted" 2)
(test-skip (test-match-nth 1))
(test-assert (display "never"))
(test-end)
(test-equal 7 (test-read-eval-string "(+ 3 4)"))
(test-error (test-read-eval-string "1 "))
(test-end "outer")
(write (test-runner-fail-count (test-runner-get)))
(newline)

;; A runner of the user's.
(define runner (test-runner-null))

(test-runner-on-test-end!
 runner
 (lambda (runner)
   (write (list (test-runner-group-path runner) (test-runner-test-name runner)
                (test-result-kind runner) (test-result-ref runner 'actual-value 'none)))
   (newline)))

(test-apply runner (test-match-any "a" "c")
            (lambda ()
              (test-group "top"
                (test-assert "a" 1)
                (test-assert "b" 2)
                (guard (raised (#t (display "caught\n")))
                  (test-group-with-cleanup "inner"
                    (test-eqv "c" 3 4)
                    (raise 'stop)
                    (display "cleaned\n"))))))

(write (map (lambda (count) (count runner))
            (list test-runner-pass-count test-runner-fail-count test-runner-skip-count)))
(test-runner-reset runner)
(write (list (test-runner-pass-count runner) (test-passed? runner)))
(write (guard (raised (#t (condition-who raised))) (test-end)))
(newline)
