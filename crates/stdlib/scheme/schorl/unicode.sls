;;; The case and the normal forms of strings.

(library (schorl unicode)
  (export string-upcase string-downcase string-titlecase string-foldcase
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
          string-ci-hash bounded:string-hash within-bound
          string-normalize-nfc string-normalize-nfd
          string-normalize-nfkc string-normalize-nfkd)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl chains))

  (define-syntax define-folding-chain
    (syntax-rules ()
      ((_ name compare)
       (define-chain (name a b) (string? "a string")
         (compare ($string-folded-order a b) 0)))))

  (define-folding-chain string-ci=? fx=?)
  (define-folding-chain string-ci<? fx<?)
  (define-folding-chain string-ci>? fx>?)
  (define-folding-chain string-ci<=? fx<=?)
  (define-folding-chain string-ci>=? fx>=?)

  ;; The SRFIs give these two an optional bound, and share them with R6RS.
  (define bounded:string-hash
    (case-lambda
      ((string) (string-hash string))
      ((string bound) (within-bound 'string-hash (string-hash string) bound))))

  (define string-ci-hash
    (case-lambda
      ((string)
       (check 'string-ci-hash (string? string) "a string" string)
       (string-hash (string-foldcase string)))
      ((string bound) (within-bound 'string-ci-hash (string-ci-hash string) bound))))

  (define (within-bound who hash bound)
    (check who (and (exact-integer? bound) (positive? bound))
           "a positive exact integer" bound)
    (mod hash bound)))
