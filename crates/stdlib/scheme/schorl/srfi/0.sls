;;; SRFI 0: feature-based conditional expansion.

(library (schorl srfi 0)
  (export cond-expand)
  (import (schorl syntax)))
