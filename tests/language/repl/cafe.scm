;; Errors, commands, redefinition and nested cafes, as a pipe drives them.
(console-error-port (console-output-port))
(new-cafe)
(display "left")
(newline)
