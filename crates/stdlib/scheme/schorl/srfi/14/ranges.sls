;;; How a character set is stored: as an inversion list, a vector of ascending
;;; code points at each of which membership changes. Surrogates are never in it.
;;;
;;; A standard set starts as a predicate, and is turned into boundaries only if
;;; it is asked something other than membership.

(library (schorl srfi 14 ranges)
  (export char-set? boundaries->char-set predicate->char-set
          constant-char-set boundaries update-char-set! has-char? rank combine
          codes->boundaries span->boundaries)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl records)
          (only (schorl lists) reverse) (schorl vectors) (schorl sorting))

  (define-record-type (char-set make-char-set char-set?)
    (sealed #t)
    (opaque #t)
    (fields (mutable boundaries known-boundaries set-boundaries!)
            (immutable predicate set-predicate)))

  (define (boundaries->char-set boundaries)
    (make-char-set boundaries #f))

  ;; The predicate must be false of unassigned and private-use characters.
  (define (predicate->char-set predicate)
    (make-char-set #f predicate))

  (define (constant-char-set boundaries)
    (make-char-set boundaries (lambda (char) (within? boundaries char))))

  (define (boundaries who set)
    (check who (char-set? set) "a character set" set)
    (unless (known-boundaries set)
      (set-boundaries! set (survey (set-predicate set))))
    (known-boundaries set))

  ;; The standard sets stay as they are.
  (define (update-char-set! set boundaries)
    (cond ((set-predicate set) (boundaries->char-set boundaries))
          (else (set-boundaries! set boundaries) set)))

  ;; Unicode has public characters only in these spans.
  (define assigned-spans '((0 . #xD800) (#xF900 . #x40000) (#xE0000 . #xE1000)))

  (define (survey predicate)
    (let next-span ((spans assigned-spans) (found '()))
      (if (null? spans)
          (list->vector (reverse found))
          (let ((end (cdar spans)))
            (let loop ((code (caar spans)) (inside? #f) (found found))
              (cond ((fx=? code end)
                     (next-span (cdr spans) (if inside? (cons end found) found)))
                    ((eq? inside? (predicate (integer->char code)))
                     (loop (fx+ code 1) inside? found))
                    (else (loop (fx+ code 1) (not inside?) (cons code found)))))))))

  ;; How many boundaries are at or below `code`: an odd number for a member.
  (define (rank boundaries code)
    (let loop ((low 0) (high (vector-length boundaries)))
      (if (fx<? low high)
          (let ((middle (fxarithmetic-shift-right (fx+ low high) 1)))
            (if (fx<=? (vector-ref boundaries middle) code)
                (loop (fx+ middle 1) high)
                (loop low middle)))
          low)))

  (define (within? boundaries char)
    (eq? 1 (fxand 1 (rank boundaries (char->integer char)))))

  (define (has-char? set char)
    (let ((predicate (set-predicate set)))
      (if predicate
          (predicate char)
          (within? (known-boundaries set) char))))

  (define beyond #x110001)

  ;; The set of the code points for which `(keep? in-left? in-right?)` is true.
  (define (combine keep? left right)
    (define (peek boundaries i)
      (if (fx<? i (vector-length boundaries)) (vector-ref boundaries i) beyond))
    (define (inside? i)
      (eq? 1 (fxand i 1)))
    (let ((result ($make-vector (fx+ (vector-length left) (vector-length right)) 0)))
      (let loop ((i 0) (j 0) (count 0))
        (let* ((a (peek left i))
               (b (peek right j))
               (code (if (fx<? a b) a b)))
          (if (fx=? code beyond)
              (vector-copy result 0 count)
              (let ((i (if (fx=? a code) (fx+ i 1) i))
                    (j (if (fx=? b code) (fx+ j 1) j)))
                (cond ((eq? (keep? (inside? i) (inside? j)) (inside? count))
                       (loop i j count))
                      (else (vector-set! result count code)
                            (loop i j (fx+ count 1))))))))))

  (define (codes->boundaries codes)
    (let loop ((codes (list-sort fx>? codes)) (found '()))
      (cond ((null? codes) (list->vector found))
            ((and (pair? found) (fx>=? (fx+ (car codes) 1) (car found)))
             (loop (cdr codes) (cons (car codes) (cdr found))))
            (else
             (loop (cdr codes) (cons* (car codes) (fx+ (car codes) 1) found))))))

  (define (span->boundaries start end)
    (if (fx<? start end)
        (combine (lambda (a b) (and a b))
                 (vector start end)
                 '#(0 #xD800 #xE000 #x110000))
        '#())))
