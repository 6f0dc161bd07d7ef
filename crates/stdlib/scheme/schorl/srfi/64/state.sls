;;; What a test runner of SRFI 64 holds.

(library (schorl srfi 64 state)
  (export make-runner test-runner? check-runner slots
          skips set-skips! known-failures set-known-failures!
          selection set-selection! groups set-groups! set-test-name! test-name
          count-result! make-group group-size group-cases set-group-cases!
          group-outer-skips group-outer-failures)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl records)
          (schorl hashtables))

  (define-record-type (test-runner make-runner test-runner?)
    (sealed #t)
    (opaque #t)
    (fields
     ;; What users can read and set, by name: counts, call-backs and properties.
     (immutable slots slots)
     (mutable name test-name set-test-name!)
     ;; Three lists of specifiers. No test is left out by an empty selection.
     (mutable skips skips set-skips!)
     (mutable known-failures known-failures set-known-failures!)
     (mutable selection selection set-selection!)
     ;; The open groups, innermost first.
     (mutable groups groups set-groups!))
    (protocol
     (lambda (new) (lambda () (new (make-eq-hashtable) "" '() '() '() '())))))

  (define (check-runner who runner)
    (check who (test-runner? runner) "a test runner" runner))

  (define (count-result! runner kind)
    (hashtable-update! (slots runner) kind (lambda (count) (+ count 1)) 0))

  (define-record-type group
    (fields size (mutable cases group-cases set-group-cases!)
            outer-skips outer-failures)))
