;;; SRFI 13: the string library.

(library (schorl srfi 13)
  (export string? make-string string string->list list->string string-length
          string-ref string-copy string-copy! string-set! string-fill!
          string-append (rename (string-append string-append/shared)))
  (import (schorl syntax) (schorl primitives) (schorl strings))

  (export (import (schorl srfi 13 building) (schorl srfi 13 comparing)
                  (schorl srfi 13 searching) (schorl srfi 13 parsing))))
