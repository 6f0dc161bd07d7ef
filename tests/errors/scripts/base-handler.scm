;; The handler outlasts the form that sets it, and may leave the report to the default one.
(base-exception-handler
 (lambda (raised)
   (fprintf (current-error-port) "logged: ~a\n" (condition-who raised))
   (default-exception-handler raised)))

(warning 'first "this goes on")
(vector-ref (vector) 0)
