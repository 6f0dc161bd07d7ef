;;; SRFI 14: character sets.

(library (schorl srfi 14)
  (export char-set? char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-unfold!
          char-set-for-each char-set-map
          char-set-copy char-set list->char-set list->char-set!
          string->char-set string->char-set! char-set-filter char-set-filter!
          ucs-range->char-set ucs-range->char-set! ->char-set
          char-set-size char-set-count char-set->list char-set->string
          char-set-contains? char-set-every char-set-any
          char-set-adjoin char-set-adjoin! char-set-delete char-set-delete!
          char-set-complement char-set-complement!
          char-set-union char-set-union!
          char-set-intersection char-set-intersection!
          char-set-difference char-set-difference! char-set-xor char-set-xor!
          char-set-diff+intersection char-set-diff+intersection!)
  (import (schorl syntax) (schorl primitives) (schorl check) (schorl traversal)
          (schorl lists) (schorl strings) (schorl equal) (schorl vectors)
          (schorl srfi arguments) (schorl srfi 14 ranges)
          (schorl srfi 14 standard))

  (export (import (schorl srfi 14 standard)))

  (define (in-either a b) (or a b))
  (define (in-both a b) (and a b))
  (define (in-first-only a b) (and a (not b)))
  (define (in-one a b) (not (eq? a b)))

  (define (all-boundaries who sets)
    (map (lambda (set) (boundaries who set)) sets))

  (define (combine-all who keep? first sets)
    (fold-left (lambda (left right) (combine keep? left right))
               first
               (all-boundaries who sets)))

  (define (chars->boundaries who chars)
    (check-list who chars)
    (codes->boundaries
     (map (lambda (char)
            (check who (char? char) "a character" char)
            (char->integer char))
          chars)))

  ;;; Comparing

  (define (compare-all who related? sets)
    (let ((all (all-boundaries who sets)))
      (or (null? all) (not (memq #f (r7rs:map related? all (cdr all)))))))

  (define (char-set= . sets)
    (compare-all 'char-set= equal? sets))

  (define (char-set<= . sets)
    (compare-all 'char-set<=
                 (lambda (part whole)
                   (fxzero? (vector-length (combine in-first-only part whole))))
                 sets))

  (define-optional (char-set-hash set) ((bound 0))
    (check 'char-set-hash (and (exact-integer? bound) (>= bound 0))
           "a non-negative exact integer" bound)
    (let ((hash (fold-left (lambda (hash code)
                             (fxand (fx+ (fx* hash 31) code) #xFFFFFFFFFF))
                           0
                           (vector->list (boundaries 'char-set-hash set)))))
      (if (zero? bound) hash (mod hash bound))))

  ;;; Iterating. A cursor is a code point, or #f at the end.

  (define (first-from boundaries code)
    (let ((rank (rank boundaries code)))
      (cond ((eq? 1 (fxand rank 1)) code)
            ((fx<? rank (vector-length boundaries)) (vector-ref boundaries rank))
            (else #f))))

  (define (char-set-cursor set)
    (first-from (boundaries 'char-set-cursor set) 0))

  (define (check-cursor who set cursor)
    (check who (and (fixnum? cursor)
                    (eq? cursor (first-from (boundaries who set) cursor)))
           "a cursor at a member of the set" cursor))

  (define (char-set-ref set cursor)
    (check-cursor 'char-set-ref set cursor)
    (integer->char cursor))

  (define (char-set-cursor-next set cursor)
    (check-cursor 'char-set-cursor-next set cursor)
    (first-from (boundaries 'char-set-cursor-next set) (fx+ cursor 1)))

  (define (end-of-char-set? cursor)
    (not cursor))

  ;; Goes through the members in ascending order, for as long as `next` is called.
  (define-syntax each-member
    (syntax-rules ()
      ((_ who next (char set) (state initial) on-member)
       (let ((edges (boundaries who set)))
         (let next-range ((i 0) (state initial))
           (if (fx<? i (vector-length edges))
               (let loop ((code (vector-ref edges i)) (state state))
                 (if (fx<? code (vector-ref edges (fx+ i 1)))
                     (let ((char (integer->char code))
                           (next (lambda (state) (loop (fx+ code 1) state))))
                       on-member)
                     (next-range (fx+ i 2) state)))
               state))))))

  (define (fold-members who combine seed set)
    (each-member who next (char set) (result seed)
      (next (combine char result))))

  (define (char-set-fold combine seed set)
    (check-procedures 'char-set-fold combine)
    (fold-members 'char-set-fold combine seed set))

  (define (char-set-for-each procedure set)
    (check-procedures 'char-set-for-each procedure)
    (each-member 'char-set-for-each next (char set) (result (if #f #f))
      (begin (procedure char) (next result))))

  (define (char-set-map procedure set)
    (check-procedures 'char-set-map procedure)
    (boundaries->char-set
     (chars->boundaries 'char-set-map
                        (map procedure (members 'char-set-map set)))))

  (define (char-set-every test set)
    (check-procedures 'char-set-every test)
    (each-member 'char-set-every next (char set) (result #t)
      (let ((result (test char)))
        (and result (next result)))))

  (define (char-set-any test set)
    (check-procedures 'char-set-any test)
    (each-member 'char-set-any next (char set) (result #f)
      (or (test char) (next #f))))

  ;;; Making

  (define (char-set . chars)
    (boundaries->char-set (chars->boundaries 'char-set chars)))

  (define (char-set-copy set)
    (boundaries->char-set (boundaries 'char-set-copy set)))

  (define (->char-set value)
    (cond ((char-set? value) value)
          ((string? value) (string->char-set value))
          ((char? value) (char-set value))
          (else (wrong-type '->char-set "a string, a character or a character set"
                            value))))

  ;; Defines a procedure that adds characters to a copy of an optional base set,
  ;; and one that adds them to the base set itself.
  (define-syntax define-adders
    (syntax-rules ()
      ((_ (name name! who argument ...) ((optional default) ...) added)
       (begin
         (define (union who argument ... optional ... base)
           (combine in-either added (boundaries who base)))
         (define-optional (name argument ...)
           ((optional default) ... (base char-set:empty))
           (boundaries->char-set (union 'name argument ... optional ... base)))
         (define (name! argument ... optional ... base)
           (update-char-set! base (union 'name! argument ... optional ... base)))))))

  (define-adders (list->char-set list->char-set! who chars) ()
    (chars->boundaries who chars))

  (define-adders (string->char-set string->char-set! who string) ()
    (chars->boundaries who (string->list string 0 (checked-string-length who string))))

  (define-adders (char-set-filter char-set-filter! who test set) ()
    (begin
      (check-procedures who test)
      (chars->boundaries
       who
       (fold-members who
                     (lambda (char kept) (if (test char) (cons char kept) kept))
                     '()
                     set))))

  (define-adders (char-set-unfold char-set-unfold! who stop? element successor seed) ()
    (begin
      (check-procedures who stop? element successor)
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            (chars->boundaries who chars)
            (let ((char (element seed)))
              (loop (successor seed) (cons char chars)))))))

  (define-adders (ucs-range->char-set ucs-range->char-set! who start end) ((strict? #f))
    (let ((clip (lambda (code) (if (< code #x110000) code #x110000))))
      (unless (and (exact-integer? start) (exact-integer? end) (<= 0 start end))
        (fail who "expected exact integers with 0 <= start <= end, got" start end))
      (when (and strict? (< start end)
                 (or (> end #x110000) (and (< start #xE000) (> end #xD800))))
        (fail who "the range holds codes that are no characters:" start end))
      (span->boundaries (clip start) (clip end))))

  ;;; Querying

  (define (char-set-size set)
    (let ((edges (boundaries 'char-set-size set)))
      (do ((i 0 (fx+ i 2))
           (size 0 (fx+ size (fx- (vector-ref edges (fx+ i 1)) (vector-ref edges i)))))
          ((fx>=? i (vector-length edges)) size))))

  (define (char-set-count test set)
    (check-procedures 'char-set-count test)
    (each-member 'char-set-count next (char set) (count 0)
      (next (if (test char) (fx+ count 1) count))))

  (define (members who set)
    (reverse (fold-members who cons '() set)))

  (define (char-set->list set)
    (members 'char-set->list set))

  (define (char-set->string set)
    (list->string (members 'char-set->string set)))

  (define (char-set-contains? set char)
    (check 'char-set-contains? (char-set? set) "a character set" set)
    (check 'char-set-contains? (char? char) "a character" char)
    (has-char? set char))

  ;;; Algebra

  ;; Defines an operation whose first argument is a set, with its linear update.
  (define-syntax define-operation
    (syntax-rules ()
      ((_ (name name! who first . rest) (clause ...) result)
       (begin
         (define name
           (case-lambda
             clause ...
             ((set . rest)
              (let* ((who 'name) (first (boundaries who set)))
                (boundaries->char-set result)))))
         (define (name! set . rest)
           (let* ((who 'name!) (first (boundaries who set)))
             (update-char-set! set result)))))))

  (define-operation (char-set-adjoin char-set-adjoin! who first . chars) ()
    (combine in-either first (chars->boundaries who chars)))

  (define-operation (char-set-delete char-set-delete! who first . chars) ()
    (combine in-first-only first (chars->boundaries who chars)))

  (define-operation (char-set-complement char-set-complement! who first) ()
    (combine in-one first (boundaries who char-set:full)))

  (define-operation (char-set-union char-set-union! who first . sets)
    ((() (char-set)))
    (combine-all who in-either first sets))

  (define-operation (char-set-intersection char-set-intersection! who first . sets)
    ((() (char-set-copy char-set:full)))
    (combine-all who in-both first sets))

  (define-operation (char-set-difference char-set-difference! who first . sets) ()
    (combine-all who in-first-only first sets))

  (define-operation (char-set-xor char-set-xor! who first . sets)
    ((() (char-set)))
    (combine-all who in-one first sets))

  (define (divide who set sets)
    (let ((whole (boundaries who set))
          (union (combine-all who in-either '#() sets)))
      (values (combine in-first-only whole union) (combine in-both whole union))))

  (define (char-set-diff+intersection set . sets)
    (let-values (((outside inside) (divide 'char-set-diff+intersection set sets)))
      (values (boundaries->char-set outside) (boundaries->char-set inside))))

  (define (char-set-diff+intersection! set second . sets)
    (let-values (((outside inside)
                  (divide 'char-set-diff+intersection! set (cons second sets))))
      (values (update-char-set! set outside)
              (if (eq? set second)
                  (boundaries->char-set inside)
                  (update-char-set! second inside))))))
