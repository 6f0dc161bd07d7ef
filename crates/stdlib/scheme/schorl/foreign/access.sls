;;; The macros that make, test, read and write ftype pointers.

(library (schorl foreign access)
  (export expand-ftype-sizeof expand-make-ftype-pointer expand-ftype-pointer? expand-ftype-&ref
          expand-ftype-ref expand-ftype-set! expand-ftype-guardian atomic-expander)
  (import (rnrs) (only (schorl primitives) $foreign-store!)
          (schorl foreign base-types) (schorl foreign callables) (schorl foreign callbacks)
          (schorl foreign calls) (schorl foreign entries) (schorl foreign ftypes)
          (schorl foreign locks) (schorl foreign machine) (schorl foreign paths)
          (schorl foreign pointers) (only (schorl foreign raw) accessible)
          (schorl foreign scalars) (schorl foreign signatures))

  (define-syntax define-expander
    (syntax-rules ()
      ((_ (name form) clause ...)
       (define (name form) (with-ftypes (syntax-case form () clause ...))))))

  (define-expander (expand-ftype-sizeof form)
    ((_ name)
     (or (ftype-size (find-ftype form #'name))
         (syntax-violation #f "a function has no size" form #'name))))

  (define-expander (expand-make-ftype-pointer form)
    ((_ name address)
     (let ((ftype (find-ftype form #'name)))
       #`(make-pointer
          #,(ftype-layout ftype)
          #,(if (eq? (ftype-kind ftype) 'function)
                #`(let ((callback address))
                    (if (procedure? callback)
                        (let ((object #,(callable (signature-of form ftype) #'callback)))
                          (lock-object object)
                          (foreign-callable-entry-point object))
                        (function-address 'make-ftype-pointer callback)))
                #'(new-address address))))))

  (define-expander (expand-ftype-pointer? form)
    ((_ value) #'(pointer? value))
    ((_ name value) #`(pointer-to? #,(ftype-layout (find-ftype form #'name)) value)))

  ;;; Reading and writing

  (define-expander (expand-ftype-&ref form)
    ((_ name () pointer)
     #`(let ((same pointer))
         (checked-address 'ftype-&ref #,(ftype-layout (find-ftype form #'name)) same)
         same))
    ((_ name (accessor ...) pointer) (address-of form #'name #'(accessor ...) #'pointer 0))
    ((_ name (accessor ...) pointer index)
     (address-of form #'name #'(accessor ...) #'pointer #'index)))

  (define (address-of form name path pointer index)
    (follow form #''ftype-&ref name path pointer index
            (lambda (place)
              (when (place-bit-field place)
                (syntax-violation #f "a bit field has no address" form))
              #`(make-pointer #,(ftype-layout (place-ftype place)) #,(place-address place)))))

  (define-expander (expand-ftype-ref form)
    ((_ name (accessor ...) pointer) (reading form #'name #'(accessor ...) #'pointer 0))
    ((_ name (accessor ...) pointer index) (reading form #'name #'(accessor ...) #'pointer #'index)))

  (define (reading form name path pointer index)
    (define who #''ftype-ref)
    (follow form who name path pointer index
            (lambda (place)
              (let ((ftype (place-ftype place)))
                (define (load type big?)
                  (with-memory who place (lambda (base offset) (load-scalar type big? base offset))))
                (case (place-kind place)
                  ((scalar) (load (ftype-base-type ftype) (ftype-big? ftype)))
                  ((pointer)
                   #`(make-pointer #,(target-layout ftype) #,(load (scalar-type 'void*) #f)))
                  ((bit-field)
                   (apply extract-bits (load (container ftype) (ftype-big? ftype))
                          (cdr (place-bit-field place))))
                  ((function)
                   #`(let ((entry #,(place-address place)))
                       #,(caller #''foreign-procedure (signature-of form ftype)
                                 #'(accessible 'foreign-procedure entry))))
                  (else (syntax-violation #f "only a scalar can be read; use ftype-&ref" form)))))))

  (define-expander (expand-ftype-set! form)
    ((_ name (accessor ...) pointer value) (writing form #'name #'(accessor ...) #'pointer 0 #'value))
    ((_ name (accessor ...) pointer index value)
     (writing form #'name #'(accessor ...) #'pointer #'index #'value)))

  (define (writing form name path pointer index expression)
    (define who #''ftype-set!)
    (define (write-at place base offset)
      (let* ((ftype (place-ftype place))
             (big? (ftype-big? ftype)))
        (case (place-kind place)
          ((scalar)
           #`(begin #,(check-value who (ftype-base-type ftype) #'value)
                    #,(store-scalar (ftype-base-type ftype) big? base offset #'value)))
          ((pointer)
           #`($foreign-store! #,(code 'u64) #,base #,offset
                              (checked-address #,who #,(target-layout ftype) value)))
          ((bit-field)
           (let ((start (cadr (place-bit-field place)))
                 (count (caddr (place-bit-field place))))
             #`(begin
                 #,(check-bits who count #'value)
                 (let ((word #,(insert-bits (load-scalar (container ftype) big? base offset)
                                            start count #'value)))
                   #,(store-scalar (container ftype) big? base offset #'word)))))
          (else (syntax-violation #f "only a scalar can be assigned" form)))))
    (follow form who name path pointer index
            (lambda (place)
              #`(let ((value #,expression))
                  #,(with-memory who place (lambda (base offset) (write-at place base offset)))))))

  (define (place-kind place)
    (if (place-bit-field place) 'bit-field (ftype-kind (place-ftype place))))

  (define (target-layout pointer) (ftype-layout (car (ftype-parts pointer))))

  ;;; Bit fields

  (define (container bits)
    (find (lambda (type)
            (and (eq? (type-class type) 'unsigned) (= (type-size type) (ftype-size bits))))
          scalar-types))

  (define (extract-bits word start count signed?)
    (let ((bits #`(bitwise-and (div #,word #,(expt 2 start)) #,(- (expt 2 count) 1)))
          (sign (expt 2 (- count 1))))
      (if signed? #`(- (bitwise-xor #,bits #,sign) #,sign) bits)))

  (define (insert-bits word start count value)
    (let ((mask (- (expt 2 count) 1)))
      #`(bitwise-ior (bitwise-and #,word #,(bitwise-not (* mask (expt 2 start))))
                     (* (bitwise-and #,value #,mask) #,(expt 2 start)))))

  ;;; Atomic operations

  (define (native-word? ftype)
    (and (eq? (ftype-kind ftype) 'scalar)
         (= (ftype-size ftype) 8)
         (integer-type? (ftype-base-type ftype))
         (not (ftype-big? ftype))))

  ;; `operation` is an expression for a procedure that takes the address of the word.
  (define (atomic-expander who operation)
    (define (on-word form name path pointer index)
      (follow form who name path pointer index
              (lambda (place)
                (unless (native-word? (place-ftype place))
                  (syntax-violation #f "the field must be a native integer of 64 bits" form))
                #`(#,operation (word-address #,who #,(place-address place))))))
    (define-expander (expand form)
      ((_ name (accessor ...) pointer) (on-word form #'name #'(accessor ...) #'pointer 0))
      ((_ name (accessor ...) pointer index)
       (on-word form #'name #'(accessor ...) #'pointer #'index)))
    expand)

  (define-expander (expand-ftype-guardian form)
    ((_ name)
     (let ((ftype (find-ftype form #'name)))
       (unless (starts-with-count? ftype)
         (syntax-violation #f "the first field must be a native integer of 64 bits" form))
       #`(make-ftype-guardian #,(ftype-layout ftype)))))

  (define (starts-with-count? ftype)
    (case (ftype-kind ftype)
      ((struct array)
       (and (pair? (ftype-parts ftype)) (starts-with-count? (car (ftype-parts ftype)))))
      ((union) (exists starts-with-count? (ftype-parts ftype)))
      (else (native-word? ftype)))))
