;;; SRFI 9: defining record types.

(library (schorl srfi 9)
  (export (rename (r7rs:define-record-type define-record-type)))
  (import (schorl syntax)))
