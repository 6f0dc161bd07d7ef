;;; SRFI 6: basic string ports.

(library (schorl srfi 6)
  (export open-input-string open-output-string get-output-string)
  (import (schorl memory-ports)))
