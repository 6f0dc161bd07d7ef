(import (chezscheme) (cases))

(define-syntax my-or
  (syntax-rules () ((_) #f) ((_ first rest ...) (let ((t first)) (if t t (my-or rest ...))))))

(define-syntax describe
  (lambda (form)
    (syntax-case form (=>)
      ((keyword => a b)
       (with-syntax (((temporary) (generate-temporaries '(1)))
                     (it (datum->syntax (syntax keyword) 'it)))
         (quasisyntax
          (let ((temporary (unsyntax (identifier? (syntax a)))) (it 5))
            (list temporary b
                  (unsyntax-splicing (list (free-identifier=? (syntax a) (syntax car))
                                           (bound-identifier=? (syntax a) (syntax car))
                                           (symbol->string (syntax->datum (syntax a))))))))))
      (_ (syntax-violation 'describe "no arrow" form)))))

(define cell (list 1))
(define-syntax head (identifier-syntax (_ (car cell)) ((set! _ value) (set-car! cell value))))
(define-syntax seven (make-variable-transformer (lambda (form) 7)))

(cases
 (let ((t 2)) (my-or #f t))
 (describe => car it)
 (eval '(let ((a)) a) (environment '(rnrs)))
 (begin (set! head 2) (list head (set! seven 1)))
 (let* ((a 1) (b (+ a 1))) (quasiquote (a (unquote a) (unquote-splicing (list b b)) (quote c))))
 (letrec ((even (lambda (n) (or (zero? n) (odd (- n 1)))))
          (odd (lambda (n) (and (> n 0) (even (- n 1))))))
   (letrec* ((a 7) (b (even a))) b))
 (let-values (((a . b) (values 1 2)) (c (values))) (let*-values (((d) a) ((e) d)) (list b c e)))
 (let-syntax ((f (syntax-rules () ((_) 1)))) (letrec-syntax ((g (syntax-rules () ((_) (f))))) (g)))
 (list (cond ((assv 1 '((1 . 2))) => cdr) (else 0)) (case 'b ((a) 1) (else 2))
       (when #t 1 2) (unless #f 3))
 (do ((i 0 (+ i 1)) (sum 0 (+ sum i))) ((= i 5) sum))
 (map (case-lambda ((a) 'one) ((a . rest) rest)) '(1) '(2))
 (apply + 1 '(2 3))
 (call-with-values (lambda () (values 1 2)) cons)
 (call-with-current-continuation
  (lambda (k)
    (dynamic-wind (lambda () (display "in ")) (lambda () (k 1 2)) (lambda () (display "out ")))))
 (let ((count 0))
   (let ((k (call/cc values)))
     (set! count (+ count 1))
     (if (< count 3) (k k) count)))
 (let ((promise (delay (begin (display "once ") 1)))) (+ (force promise) (force promise)))
 (assert (memv 2 '(1 2)))
 (assert #f)
 (eval '(if 1 2 3) (null-environment 5))
 (eval '(exact->inexact 1/2) (scheme-report-environment 5)))

;;; Records

(define-record-type (shape new-shape shape?)
  (fields (immutable name) (mutable size))
  (nongenerative shape-type)
  (protocol (lambda (new) (lambda (name) (new name 0)))))

(define-record-type circle
  (parent shape) (sealed #t) (opaque #t) (fields radius)
  (protocol (lambda (new) (lambda (radius) ((new 'circle) radius)))))

(define square-type
  (make-record-type-descriptor 'square (record-type-descriptor shape) #f #f #f '#((mutable side))))

(define square-descriptor
  (make-record-constructor-descriptor square-type (record-constructor-descriptor shape)
                                      (lambda (new) (lambda (side) ((new 'square) side)))))

(define-record-type tile
  (parent-rtd square-type square-descriptor)
  (protocol (lambda (new) (lambda () ((new 1))))))

(cases
 (let ((circle (make-circle 2)))
   (shape-size-set! circle 3)
   (list (shape? circle) (shape-name circle) (shape-size circle) (circle-radius circle)))
 (circle-radius (new-shape 'blob))
 (let ((square ((record-constructor square-descriptor) 4)))
   ((record-mutator square-type 0) square 5)
   (list ((record-accessor square-type 0) square) ((record-predicate square-type) (make-tile))
         (record? square) (eq? (record-rtd square) square-type)))
 (map (lambda (type)
        (list (record-type-descriptor? type) (record-type-name type) (record-type-generative? type)
              (record-type-sealed? type) (record-type-opaque? type) (record-type-field-names type)
              (record-field-mutable? type 0) (and (record-type-parent type) #t)))
      (list (record-type-descriptor shape) (record-type-descriptor circle) square-type))
 (record-type-uid (record-type-descriptor shape)))

;;; Conditions

(define predicates
  (list condition? message-condition? warning? serious-condition? error? violation?
        assertion-violation? irritants-condition? who-condition? non-continuable-violation?
        implementation-restriction-violation? lexical-violation? syntax-violation?
        undefined-violation? no-infinities-violation? no-nans-violation? i/o-error? i/o-read-error?
        i/o-write-error? i/o-invalid-position-error? i/o-filename-error? i/o-file-protection-error?
        i/o-file-is-read-only-error? i/o-file-already-exists-error? i/o-file-does-not-exist-error?
        i/o-port-error? i/o-decoding-error? i/o-encoding-error?))

(define-syntax classify
  (syntax-rules ()
    ((_ (type make argument ...) ...)
     (cases (let ((c (make argument ...)))
              (list 'type
                    ((condition-predicate (record-type-descriptor type)) c)
                    (list->string (map (lambda (is?) (if (is? c) #\1 #\0)) predicates))))
            ...))))

(define-condition-type &mine &condition make-mine mine? (detail mine-detail))

(classify
 (&mine make-mine 1) (&message make-message-condition "m") (&warning make-warning)
 (&serious make-serious-condition) (&error make-error) (&violation make-violation)
 (&assertion make-assertion-violation) (&irritants make-irritants-condition '())
 (&who make-who-condition 'w) (&non-continuable make-non-continuable-violation)
 (&implementation-restriction make-implementation-restriction-violation)
 (&lexical make-lexical-violation) (&syntax make-syntax-violation 1 2)
 (&undefined make-undefined-violation) (&no-infinities make-no-infinities-violation)
 (&no-nans make-no-nans-violation) (&i/o make-i/o-error) (&i/o-read make-i/o-read-error)
 (&i/o-write make-i/o-write-error) (&i/o-invalid-position make-i/o-invalid-position-error 1)
 (&i/o-filename make-i/o-filename-error "f")
 (&i/o-file-protection make-i/o-file-protection-error "f")
 (&i/o-file-is-read-only make-i/o-file-is-read-only-error "f")
 (&i/o-file-already-exists make-i/o-file-already-exists-error "f")
 (&i/o-file-does-not-exist make-i/o-file-does-not-exist-error "f")
 (&i/o-port make-i/o-port-error 'p) (&i/o-decoding make-i/o-decoding-error 'p)
 (&i/o-encoding make-i/o-encoding-error 'p #\a))

(define (parts raise-it)
  (guard (c (#t (list (error? c) (condition-who c) (condition-message c) (condition-irritants c))))
    (raise-it 'who "message" 1 2)))

(cases
 (list (parts error) (parts assertion-violation))
 (let ((c (condition (make-mine 1) (make-syntax-violation 2 3) (make-i/o-encoding-error 4 #\5)
                     (make-i/o-invalid-position-error 6) (make-i/o-filename-error "7"))))
   (list (length (simple-conditions c)) (mine? c)
         ((condition-accessor (record-type-descriptor &mine) mine-detail) c)
         (syntax-violation-form c) (syntax-violation-subform c) (i/o-error-port c)
         (i/o-encoding-error-char c) (i/o-error-position c) (i/o-error-filename c)))
 (with-exception-handler (lambda (x) (+ x 1)) (lambda () (raise-continuable 1)))
 (guard (c ((non-continuable-violation? c) 'returned))
   (with-exception-handler values (lambda () (raise 1))))
 (guard (c ((string? c) c)) (raise 'other)))
