;;; SRFI 28: basic format strings, which are a part of Chez's.

(library (schorl srfi 28)
  (export format)
  (import (schorl chez format)))
