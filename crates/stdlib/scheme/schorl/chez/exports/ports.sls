;;; What `(chezscheme)` adds to R6RS, or changes in it: ports.

(library (schorl chez exports ports)
  (export console-input-port console-output-port console-error-port with-output-to-string
          with-input-from-string display-string fresh-line port-bol? set-port-bol! set-port-eof!
          port-name set-port-name! port-closed? mark-port-closed! clear-input-port
          clear-output-port unget-char unread-char unget-u8 input-port-ready? file-port?
          port-file-descriptor file-position port-has-port-length? port-length file-length
          port-has-set-port-length!? set-port-length! truncate-port truncate-file
          open-input-output-file open-fd-input-port open-fd-output-port open-fd-input/output-port
          current-transcoder file-buffer-size custom-port-buffer-size
          get-string-some get-string-some! get-bytevector-some! put-string-some
          put-bytevector-some block-read block-write port-nonblocking? set-port-nonblocking!
          port-has-port-nonblocking?? port-has-set-port-nonblocking!?
          port-input-buffer port-input-index port-input-size port-input-count
          set-port-input-buffer! set-port-input-index! set-port-input-size! port-output-buffer
          port-output-index port-output-size port-output-count set-port-output-buffer!
          set-port-output-index! set-port-output-size! textual-port-input-buffer
          textual-port-input-index textual-port-input-size textual-port-input-count
          set-textual-port-input-buffer! set-textual-port-input-index!
          set-textual-port-input-size! textual-port-output-buffer textual-port-output-index
          textual-port-output-size textual-port-output-count set-textual-port-output-buffer!
          set-textual-port-output-index! set-textual-port-output-size! binary-port-input-buffer
          binary-port-input-index binary-port-input-size binary-port-input-count
          set-binary-port-input-buffer! set-binary-port-input-index! set-binary-port-input-size!
          binary-port-output-buffer binary-port-output-index binary-port-output-size
          binary-port-output-count set-binary-port-output-buffer! set-binary-port-output-index!
          set-binary-port-output-size! port-input-empty? port-output-full?
          make-input-port make-output-port make-input/output-port port-handler
          char-ready? open-input-string open-output-string transcoder? utf-16be-codec utf-16le-codec
          (rename (chez:get-output-string get-output-string)
                  (chez:open-input-file open-input-file)
                  (chez:call-with-input-file call-with-input-file)
                  (chez:with-input-from-file with-input-from-file)
                  (chez:open-output-file open-output-file)
                  (chez:call-with-output-file call-with-output-file)
                  (chez:with-output-to-file with-output-to-file)
                  (chez:standard-input-port standard-input-port)
                  (chez:standard-output-port standard-output-port)
                  (chez:standard-error-port standard-error-port)
                  (chez:utf-16-codec utf-16-codec)))
  (import (schorl chez ports) (schorl chez opening) (schorl chez partial-io) (schorl chez buffers)
          (schorl chez generic-ports) (schorl memory-ports) (schorl textual-io)
          (schorl transcoders)))
