;;; The names that a script does not take from `(chezscheme)`, because R7RS gives
;;; them another meaning.

(library (schorl script)
  (export get-output-string string-copy! syntax-error parameterize
          (rename (script-error error)))
  (import (only (scheme base) get-output-string)
          (schorl script-strings)
          (only (schorl script-syntax) syntax-error)
          (schorl script-parameters)
          (only (schorl exceptions) script-error)))
