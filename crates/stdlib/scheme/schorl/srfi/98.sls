;;; SRFI 98: environment variables.

(library (schorl srfi 98)
  (export get-environment-variable get-environment-variables)
  (import (schorl process)))
