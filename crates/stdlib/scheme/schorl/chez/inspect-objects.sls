;;; `inspect/object`: an object wrapped in a procedure that answers messages
;;; about it. Its parts come wrapped in the same way.

(library (schorl chez inspect-objects)
  (export inspect/object)
  (import (rnrs) (rnrs mutable-pairs) (rnrs mutable-strings) (schorl check)
          (only (schorl primitives) box? unbox set-box!
                fxvector? fxvector-length fxvector-ref fxvector-set!)
          (only (schorl control) host-request)
          (only (schorl chez environments) top-level-bound? top-level-value)
          (only (schorl chez properties) property-list)
          (only (schorl chez ports) port-name)
          (only (schorl chez pretty) pretty-print))

  (define-syntax messages
    (syntax-rules ()
      ((_ kind ((name parameter ...) answer) ...)
       (list (cons 'type (lambda () 'kind))
             (cons 'name (lambda (parameter ...) answer))
             ...))))

  (define (inspect/object object)
    (let ((table (append (own-messages object)
                         (list (cons 'value (lambda () object))
                               (cons 'write (lambda (port) (write object port)))
                               (cons 'print (lambda (port) (pretty-print object port)))))))
      (lambda (message . arguments)
        (let ((entry (assq message table)))
          (unless entry
            (fail 'inspect/object "this kind of object has no message" message))
          (apply (cdr entry) arguments)))))

  (define (own-messages x)
    (define-syntax sequence
      (syntax-rules ()
        ((_ kind size get put)
         (messages kind
                   ((length) (size x))
                   ((ref index) (inspect/object (get x index)))
                   ((set! index value) (put x index value))))))
    (cond ((pair? x)
           (messages pair
                     ((car) (inspect/object (car x)))
                     ((cdr) (inspect/object (cdr x)))
                     ((set-car! value) (set-car! x value))
                     ((set-cdr! value) (set-cdr! x value))
                     ((length) (shape x))))
          ((box? x)
           (messages box
                     ((unbox) (inspect/object (unbox x)))
                     ((set-box! value) (set-box! x value))))
          ((vector? x) (sequence vector vector-length vector-ref vector-set!))
          ((fxvector? x) (sequence fxvector fxvector-length fxvector-ref fxvector-set!))
          ((string? x) (sequence string string-length string-ref string-set!))
          ((bytevector? x)
           (sequence bytevector bytevector-length bytevector-u8-ref bytevector-u8-set!))
          ((symbol? x)
           (messages symbol
                     ((name) (inspect/object (symbol->string x)))
                     ((property-list) (inspect/object (property-list x)))
                     ((top-level-value)
                      (inspect/object (if (top-level-bound? x) (top-level-value x) (if #f #f))))))
          ((port? x)
           (messages port
                     ((input?) (input-port? x))
                     ((output?) (output-port? x))
                     ((binary?) (binary-port? x))
                     ((name) (inspect/object (port-name x)))))
          ((procedure? x)
           (if (host-request 'console:continuation-frames x)
               (messages continuation)
               (messages procedure)))
          ((record? x) (record-messages x (record-rtd x)))
          (else (messages simple))))

  ;; (proper n), (improper n) or (circular n), where n counts the pairs.
  (define (shape pair)
    (let ((seen (make-eq-hashtable)))
      (let loop ((rest pair) (count 0))
        (cond ((null? rest) (list 'proper count))
              ((not (pair? rest)) (list 'improper count))
              ((hashtable-contains? seen rest) (list 'circular count))
              (else (hashtable-set! seen rest #t)
                    (loop (cdr rest) (+ count 1)))))))

  ;; Lists (name type index), those of the parent first.
  (define (all-fields type)
    (let ((names (if type (vector->list (record-type-field-names type)) '())))
      (append (if type (all-fields (record-type-parent type)) '())
              (let loop ((names names) (index 0))
                (if (null? names)
                    '()
                    (cons (list (car names) type index) (loop (cdr names) (+ index 1))))))))

  (define (record-messages record type)
    (let ((fields (all-fields type)))
      (define (at key make)
        (apply make
               (cdr (cond ((and (fixnum? key) (< -1 key (length fields))) (list-ref fields key))
                          ((assq key fields))
                          (else (fail 'inspect/object "the record has no field" key))))))
      (messages record
                ((name) (inspect/object (symbol->string (record-type-name type))))
                ((rtd) (inspect/object type))
                ((fields) (inspect/object (map car fields)))
                ((length) (length fields))
                ((accessible? key) (at key (lambda (type index) #t)))
                ((mutable? key) (at key record-field-mutable?))
                ((ref key) (inspect/object ((at key record-accessor) record)))
                ((set! key value) ((at key record-mutator) record value))))))
