;;; `foreign-procedure` and `foreign-callable`.

(library (schorl foreign procedures)
  (export expand-foreign-procedure expand-foreign-callable)
  (import (rnrs) (schorl foreign callables) (schorl foreign calls) (schorl foreign entries)
          (schorl foreign ftypes) (only (schorl foreign raw) accessible) (schorl foreign signatures))

  (define (expand-foreign-procedure form)
    (with-ftypes
     (syntax-case form ()
       ((_ convention ... entry (parameter ...) result)
        (let ((name (syntax->datum #'entry))
              (signature (parse-signature form #'(convention ...) #'(parameter ...) #'result))
              (lookup #'(function-address 'foreign-procedure entry)))
          ;; The address of a name is checked once, and any other at each call.
          (if (string? name)
              (let ((who #`'#,(datum->syntax #'here (string->symbol name))))
                #`(let ((address (accessible #,who #,lookup)))
                    #,(caller who signature #'address)))
              #`(let ((address #,lookup))
                  #,(caller #''foreign-procedure signature
                            #'(accessible 'foreign-procedure address)))))))))

  (define (expand-foreign-callable form)
    (with-ftypes
     (syntax-case form ()
       ((_ convention ... procedure (parameter ...) result)
        (callable (parse-signature form #'(convention ...) #'(parameter ...) #'result)
                  #'procedure))))))
