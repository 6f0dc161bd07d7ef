;; What is live depends on the optimizer, so this runs only with all of it on.
(console-error-port (console-output-port))
(new-cafe)
