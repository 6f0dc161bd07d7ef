;;; What `(chezscheme)` adds to R6RS: interrupts, engines, the REPL and debugging.

(library (schorl chez exports tools)
  (export set-timer timer-interrupt-handler keyboard-interrupt-handler
          register-signal-handler disable-interrupts enable-interrupts
          with-interrupts-disabled critical-section
          make-engine engine-block engine-return
          (rename (call/cc call/1cc)))
  (import (schorl control) (schorl chez interrupts) (schorl chez engines)))
