;;; What `(chezscheme)` adds to R6RS: interrupts, engines, the REPL and debugging.

(library (schorl chez exports tools)
  (export set-timer timer-interrupt-handler keyboard-interrupt-handler
          register-signal-handler disable-interrupts enable-interrupts
          with-interrupts-disabled critical-section
          make-engine engine-block engine-return
          (rename (call/cc call/1cc))
          trace-lambda trace-case-lambda trace-let trace-do trace-define
          trace-define-syntax trace-output-port trace-print trace untrace
          new-cafe reset reset-handler waiter-prompt-string waiter-prompt-and-read
          default-prompt-and-read waiter-write interactive? apropos apropos-list
          transcript-on transcript-off transcript-cafe
          debug debug-condition debug-on-exception break break-handler
          inspect inspect/object)
  (import (schorl control) (schorl chez interrupts) (schorl chez engines)
          (schorl chez trace) (schorl chez trace-variables)
          (schorl chez prompt) (schorl chez cafe) (schorl chez apropos) (schorl chez transcript)
          (schorl chez debugger) (schorl chez inspect-objects)))
