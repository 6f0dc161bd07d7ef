;;; Writes the procedure that calls a C function.

(library (schorl foreign calls)
  (export caller take-from-c finish-from-c)
  (import (rnrs)
          (only (schorl primitives) $foreign-call $foreign-load $foreign-store! $foreign-write!
                $terminated-bytes $errno $keep-live)
          (schorl foreign base-types) (schorl foreign ftypes) (schorl foreign machine)
          (schorl foreign pointers) (schorl foreign raw) (schorl foreign scalars)
          (schorl foreign signatures))

  ;; How one argument is passed: the `let*` bindings that check and convert it, a pair of a code and
  ;; an expression for each of its words, and what must outlive the call.
  (define-record-type passing
    (fields bindings words kept))

  (define (temporary) (car (generate-temporaries '(t))))

  ;; `who` is an expression, and `entry` one that gives an accessible address at each call. For a
  ;; result that is passed whole, the procedure first takes a pointer to where that goes.
  (define (caller who signature entry)
    (let* ((result (signature-result signature))
           (slots (signature-parameters signature))
           (arguments (generate-temporaries slots))
           (whole? (eq? (slot-mode result) '&))
           (hidden (if (in-memory? result)
                       (list (make-passing '() (list (cons (code 'u64) #'destination)) '()))
                       '()))
           (passings (append hidden (map (lambda (slot value) (pass who slot value))
                                         slots arguments)))
           (passages (assign-passages (append (map (lambda (_) '(general)) hidden)
                                              (map slot-words slots))))
           (all (lambda (field) (apply append (map field passings)))))
      (define (operands word passage) (list (argument-code (car word) passage) (cdr word)))
      #`(lambda (#,@(if whole? #'(pointer) '()) #,@arguments)
          (let* (#,@(if whole? #`((destination #,(whole-address who result #'pointer))) '())
                 #,@(all passing-bindings)
                 (function #,entry)
                 (raw #,(take-from-c
                         result
                         #`($foreign-call #,(result-code signature) #,(collect-safe? signature)
                                          function
                                          #,@(apply append (map operands
                                                                (all passing-words)
                                                                (apply append passages))))))
                 #,@(if (returns-errno? signature) #'((errno ($errno))) '()))
            #,@(map (lambda (kept) #`($keep-live #,kept)) (all passing-kept))
            #,(if (returns-errno? signature)
                  #`(values #,(result-value signature) errno)
                  (result-value signature))))))

  ;;; Arguments

  (define (pass who slot value)
    (let ((raw (temporary))
          (type (slot-type slot)))
      (define (checked expression) #`(begin #,(check-value who type value) #,expression))
      (define (simply code expression)
        (make-passing (list #`(#,raw #,expression)) (list (cons code raw)) '()))
      (case (slot-class slot)
        ((*) (simply (code 'u64)
                     #`(checked-address #,who #,(ftype-layout (slot-ftype slot)) #,value)))
        ((&) (make-passing (list #`(#,raw #,(whole-address who slot value)))
                           (words-of slot raw)
                           '()))
        ((string)
         (make-passing (list #`(#,raw #,(checked #`(pin-string #,value #,(type-size type)
                                                               #,(type-big? type)))))
                       (list (cons (code 'u64) #`(car #,raw)))
                       (list raw)))
        ((bytes object)
         (make-passing (list #`(#,raw #,(checked (value->raw type value))))
                       (list (cons (type-code type) raw))
                       (list raw)))
        (else (simply (type-code type) (checked (value->raw type value)))))))

  (define (whole-address who slot pointer)
    #`(accessible #,who (checked-address #,who #,(ftype-layout (slot-ftype slot)) #,pointer)))

  ;; How many bytes of a word are within the value.
  (define (word-size slot offset) (min 8 (- (ftype-size (slot-ftype slot)) offset)))

  (define (words-of slot address)
    (let next ((classes (slot-words slot)) (offset 0))
      (if (null? classes)
          '()
          (cons (load-word (car classes) (word-size slot offset) address offset)
                (next (cdr classes) (+ offset 8))))))

  ;; A pair of a code and an expression. A whole word goes as the bits of a flonum, which never
  ;; need a bignum, and nothing is read beyond the end of the value.
  (define (load-word class size address offset)
    (let ((code (cond ((= size 8) (code 'double))
                      ((eq? class 'float) (code 'single))
                      (else (integer-code size #f)))))
      (cons code (if (memv size '(1 2 4 8))
                     #`($foreign-load #,code #,address #,offset)
                     #`(load-integer (fx+ #,address #,offset) #,size #f #f)))))

  ;;; Results

  (define (result-code signature)
    (let ((result (signature-result signature)))
      (cond ((memq (slot-class result) '(* bytes)) (code 'u64))
            ((eq? (slot-class result) '&) (code (if (in-memory? result) 'void 'registers)))
            (else (type-code (slot-type result))))))

  ;; The first half of converting a value from C, which copies what may lie in the heap before
  ;; anything can move it.
  (define (take-from-c slot raw)
    (if (memq (slot-class slot) '(string bytes))
        #`(let ((address #,raw))
            (and (not (eq? address 0)) ($terminated-bytes address #,(type-size (slot-type slot)))))
        raw))

  (define (finish-from-c slot taken)
    (let ((type (slot-type slot)))
      (case (slot-class slot)
        ((*) #`(make-pointer #,(ftype-layout (slot-ftype slot)) #,taken))
        ((string) #`(bytes->string #,taken #,(type-size type) #,(type-big? type)))
        (else (register->value type taken)))))

  (define (result-value signature)
    (let ((result (signature-result signature)))
      (cond ((not (eq? (slot-mode result) '&)) (finish-from-c result #'raw))
            ((in-memory? result) #'raw)
            (else
             (let next ((passages (result-passages (slot-words result))) (offset 0))
               (if (null? passages)
                   #'(if #f #f)
                   #`(begin #,(store-word (result-offset (car passages)) offset
                                          (word-size result offset))
                            #,(next (cdr passages) (+ offset 8)))))))))

  ;; From the bytevector of the registers in which a value has returned, to its destination.
  (define (store-word from to size)
    (case size
      ((8) #`($foreign-store! #,(code 'double) destination #,to
                              (bytevector-ieee-double-native-ref raw #,from)))
      ((1 2 4) #`($foreign-store! #,(integer-code size #f) destination #,to
                                  (bytevector-u32-native-ref raw #,from)))
      (else #`($foreign-write! raw #,from (fx+ destination #,to) #,size)))))
