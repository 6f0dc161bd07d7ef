;;; All names of a SRFI give the same bindings, and these are the standard ones
;;; where they mean the same. But srfi/151.sls beside this file wins.

(import (except (rnrs) map for-each fold-right remove define-record-type)
        (srfi 1) (srfi :1) (srfi :1 lists) (srfi :14 char-sets)
        (srfi :41 streams primitive) (srfi :41) (srfi :125) (srfi :128) (srfi :132)
        (only (srfi :26) cut) (srfi :133) (srfi :9) (srfi :39)
        (only (chezscheme) parameterize) (srfi 151) (srfi :151))

(define-record-type pair (make-pair y) is-pair? (x pair-x) (y pair-y))

(write (list origin
             (bit-count 7)
             (vector-map (cut <> (make-pair 2)) (vector pair-x pair-y))
             (fold + 0 (list-sort < (delete-duplicates '(3 1 3))))
             (char-set->list (char-set-union (char-set #\b) (char-set #\a)))
             (stream->list 2 (stream-map (cut - <>) (stream-from 1)))
             (hash-table-ref (hash-table (make-default-comparator) '(1) 'one) '(1.0))))
(newline)
