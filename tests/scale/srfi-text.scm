(import (except (scheme base) string-map string-for-each) (scheme char)
        (prefix (only (srfi 13) string-upcase string-downcase) span-)
        (except (srfi 13) string-upcase string-downcase) (srfi 14)
        (prefix (srfi 28) basic-) (srfi 48) (examples))

(define (changed text change!)
  (let ((copy (string-copy text)))
    (change! copy)
    copy))

(examples "making strings"
  (list (string-null? "") (string-tabulate (lambda (i) (integer->char (+ i 97))) 3))
  => (#t "abc")
  (reverse-list->string '(#\a #\b)) => "ba"
  (map (lambda (grammar) (string-join '("a" "b") ":" grammar))
       '(infix strict-infix prefix suffix))
  => ("a:b" "a:b" ":a:b" "a:b:")
  (list (string-join '()) (string-join '() ":" 'suffix) (string-join '("a" "b")))
  => ("" "" "a b")
  (map (lambda (cut) (cut "abcde" 2))
       (list substring/shared string-take string-drop string-take-right string-drop-right))
  => ("cde" "ab" "cde" "de" "abc")
  (list (string-pad "325" 5) (string-pad "12345" 3) (string-pad-right "abc" 4 #\* 1))
  => ("  325" "345" "bc**")
  (string-replace "abcde" "XYZ" 1 3 1) => "aYZde"
  (list (span-string-upcase "straße" 3) (span-string-downcase "ABC" 0 2)) => ("ASSE" "ab")
  (string-titlecase "one-TWO it's 3rd") => "One-Two It'S 3Rd"
  (map (lambda (change!) (changed "abCD" (lambda (s) (change! s 1 3))))
       (list string-upcase! string-downcase! string-titlecase! string-reverse!))
  => ("aBCD" "abcD" "aBcD" "aCbD")
  (list (string-reverse "abcd" 1) (string-concatenate '("a" "" "b"))) => ("dcb" "ab")
  (string-concatenate-reverse '("b" "a") "cd" 1) => "abc"
  (list (xsubstring "abc" 1) (xsubstring "abc" -2 5) (xsubstring "" 0)) => ("bca" "bcabcab" "")
  (changed "....." (lambda (s) (string-xcopy! s 1 "ab" 1 4))) => ".bab."
  (list (string-map char-upcase "abc" 1) (changed "ab" (lambda (s) (string-map! char-upcase s 1))))
  => ("BC" "aB")
  (list (string-fold cons '() "abc" 1) (string-fold-right cons '() "abc" 0 2))
  => ((#\c #\b) (#\a #\b))
  (map (lambda (unfold) (unfold null? car cdr '(#\a #\b) "<" (lambda (seed) ">")))
       (list string-unfold string-unfold-right))
  => ("<ab>" ">ba<")
  (let ((seen '()))
    (string-for-each (lambda (c) (set! seen (cons c seen))) "abc" 2)
    (string-for-each-index (lambda (i) (set! seen (cons i seen))) "abc" 1)
    seen)
  => (2 1 #\c)
  (string-join '() " " 'strict-infix) !! string-join
  (string-join '(a)) !! string-join
  (string-take "a" 2) !! string-take
  (string-pad 'a 2) !! string-pad
  (string-map char->integer "a") !! string-map
  (xsubstring "" 0 1) !! xsubstring)

(examples "searching strings"
  (list (string-every #\a "aab" 0 2) (string-every digit-value "12") (string-any #\a ""))
  => (#t 2 #f)
  (map (lambda (find) (find " a b " char-set:letter))
       (list string-index string-index-right string-skip string-skip-right string-count))
  => (1 3 0 4 2)
  (list (string-index "abc" #\a 1) (string-skip-right "aa" #\a)) => (#f #f)
  (map (lambda (trim) (trim "  a \n")) (list string-trim string-trim-right string-trim-both))
  => ("a \n" "  a" "a")
  (string-trim-both "xxx" #\x) => ""
  (list (string-filter char-numeric? "a1b2") (string-delete #\a "banana" 2)
        (string-filter "a1" char-set:digit))
  => ("12" "nn" "1")
  (list (string-tokenize " to be, or ") (string-tokenize "a1b22" char-set:digit))
  => (("to" "be," "or") ("1" "22"))
  (list (string-contains "banana" "nan") (string-contains "banana" "na" 3)
        (string-contains "ab" "abc") (string-contains "ab" "") (string-contains-ci "aBC" "bc"))
  => (2 4 #f 0 1)
  (let ((pattern (string-append (make-string 50000 #\a) "b")))
    (list (string-contains (string-append (make-string 200000 #\a) "b") pattern)
          (string-contains (make-string 200000 #\a) pattern)))
  => (150000 #f)
  (string-index "a" 5) !! string-index
  (string-contains "a" "b" 0 2) !! string-contains)

(examples "comparing strings"
  (map (lambda (related?) (list (related? "ab" "abc") (related? "b" "ab" 0 1 1)))
       (list string= string<> string< string> string<= string>=))
  => ((#f #t) (#t #f) (#t #f) (#f #f) (#t #t) (#f #t))
  (map (lambda (related?) (related? "a" "B"))
       (list string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=))
  => (#f #t #t #f #t #f)
  (list (string-compare "xabd" "abc" - + list 1) (string-compare-ci "AB" "ab" - list -))
  => ((3) (2))
  (map (lambda (measure) (measure "abXcd" "aBxCd"))
       (list string-prefix-length string-suffix-length
             string-prefix-length-ci string-suffix-length-ci))
  => (1 1 5 5)
  (list (string-prefix? "ab" "abc") (string-prefix? "abc" "ab") (string-suffix? "bc" "abc")
        (string-prefix-ci? "A" "ab") (string-suffix-ci? "A" "ab"))
  => (#t #f #t #t #f)
  (list (= (string-hash "xab" 97 1) (string-hash "ab" 97)) (< (string-hash "ab" 3) 3)
        (= (string-hash-ci "AB") (string-hash-ci "ab")))
  => (#t #t #t)
  (string-parse-start+end car "abc" '(1 2 x)) => (values (x) 1 2)
  (let-string-start+end (start end) car "abc" '(1) (list start end)) => (1 3)
  (list (substring-spec-ok? "a" 0 1) (substring-spec-ok? "a" 1 0)) => (#t #f)
  (let* ((restarts (make-kmp-restart-vector "abac"))
         (state (string-kmp-partial-search "abac" restarts "xabab" 0)))
    (list state
          (string-kmp-partial-search "abac" restarts "acx" state)
          (kmp-step "abac" restarts #\b 3 char=? 0)))
  => (2 -2 2)
  (string-parse-final-start+end 'mine "abc" '(1 2 3)) !! mine
  (check-substring-spec string-take "abc" 2 9) !! string-take)

(define text char-set->string)
(define abc (string->char-set "cabba"))

(examples "character sets"
  (map text (list abc (char-set) (char-set #\z #\a) (list->char-set '(#\x) abc)
                  (->char-set #\q) (ucs-range->char-set 48 51 #t abc)))
  => ("abc" "" "az" "abcx" "q" "012abc")
  (list (char-set=) (char-set= abc (char-set #\a #\b #\c)) (char-set= abc abc char-set:empty)
        (char-set<= char-set:empty abc char-set:letter char-set:full)
        (char-set<= char-set:letter abc))
  => (#t #t #f #t #f)
  (= (char-set-hash abc 100) (char-set-hash (char-set-copy abc) 100)) => #t
  (let ((set (char-set #\a #\b #\z)))
    (do ((cursor (char-set-cursor set) (char-set-cursor-next set cursor))
         (seen '() (cons (char-set-ref set cursor) seen)))
        ((end-of-char-set? cursor) seen)))
  => (#\z #\b #\a)
  (list (char-set-fold cons '() abc) (char-set->list (char-set-map char-upcase abc)))
  => ((#\c #\b #\a) (#\A #\B #\C))
  (text (char-set-unfold null? car cdr '(#\y #\x) abc)) => "abcxy"
  (text (char-set-filter char-upper-case? char-set:hex-digit)) => "ABCDEF"
  (list (char-set-count char-numeric? char-set:ascii) (char-set-every char->integer abc)
        (char-set-any char-numeric? abc))
  => (10 99 #f)
  (map text (list (char-set-adjoin abc #\e) (char-set-delete abc #\b #\z)
                  (char-set-union abc (char-set #\d)) (char-set-xor abc (char-set #\a #\d))
                  (char-set-intersection char-set:hex-digit char-set:digit)
                  (char-set-difference abc (char-set #\a) (char-set #\c))))
  => ("abce" "ac" "abcd" "bcd" "0123456789" "b")
  (let-values ((parts (char-set-diff+intersection abc (char-set #\a #\z)))) (map text parts))
  => ("bc" "a")
  (let ((set (char-set-copy abc)))
    (char-set-adjoin! set #\d)
    (char-set-union! char-set:empty abc)
    (map text (list set abc char-set:empty)))
  => ("abcd" "abc" "")
  (map char-set-size (list char-set:full (char-set-complement abc) (char-set-intersection)
                           (ucs-range->char-set #xD7FF #xE001) char-set:iso-control))
  => (1112064 1112061 1112064 2 65)
  (map (lambda (set) (char-set-size (char-set-intersection set char-set:ascii)))
       (list char-set:lower-case char-set:upper-case char-set:title-case char-set:letter+digit
             char-set:graphic char-set:printing char-set:whitespace char-set:punctuation
             char-set:symbol char-set:blank))
  => (26 26 0 62 94 100 6 23 9 2)
  ;; The survey of a standard set skips the planes that have no characters.
  (map (lambda (set)
         (char-set= set (char-set-filter (lambda (c) (char-set-contains? set c)) char-set:full)))
       (list char-set:letter char-set:printing))
  => (#t #t)
  (char-set 1) !! char-set
  (char-set-union abc "a") !! char-set-union
  (char-set-ref abc 5) !! char-set-ref
  (ucs-range->char-set 0 #x110001 #t) !! ucs-range->char-set)

(examples "formatting"
  (basic-format "~a ~s~~~%" "a" "b") => "a \"b\"~\n"
  (format #f "~A~_~s~t~c~~" "a" "b" #\c) => "a \"b\"\tc~"
  (format "~d ~x ~o ~b" 10 10 10 10) => "10 a 12 1010"
  (format "~&a~&~&~?~k" "<~a~%~&>" '(1) "~a" '(2)) => "\na\n<1\n>2"
  (let ((part (list 1))) (format "~w~y" (list part part) '(a b))) => "(#0=(1) #0#)(a b)\n"
  (format "~6,2F|~4F|~4,1F|~0,0F|~1,2F" 1/3 12 "ab" 2.5 -0.999) => "  0.33|  12|  ab|2.|-1.00"
  (format "~1,1F ~1,1F ~1,2F ~1,1F" 9.99e30 32e-45 1-2i +inf.0) => "1.0e31 3.2e-44 1.00-2.00i +inf.0"
  (let ((port (open-output-string))) (format port "~a" 1) (get-output-string port)) => "1"
  (string-prefix? "(format" (format "~h")) => #t
  (format "~a") !! format
  (format "" 1) !! format
  (format "~q" 1) !! format
  (format "~8,2") !! format
  (format "~d" 'a) !! format)
