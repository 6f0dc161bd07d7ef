;;; The small syntactic extensions of Chez Scheme, and its procedures on syntax
;;; objects.

(library (schorl chez syntax)
  (export rec fluid-let record-case exclusive-cond pariah meta-cond datum with-implicit
          chez:syntax->list syntax->vector literal-identifier=? chez:syntax-error)
  (import (rnrs) (schorl check) (only (schorl syntax) chez:case)
          (only (schorl syntax-objects) syntax->list unwrap))

  (define-syntax rec
    (syntax-rules ()
      ((_ name value) (letrec ((name value)) name))))

  (define-syntax fluid-let
    (syntax-rules ()
      ((_ () body more ...) (let () body more ...))
      ((_ (binding ...) body more ...) (swapping (binding ...) () body more ...))))

  ;; Makes a variable for the other value of each binding.
  (define-syntax swapping
    (syntax-rules ()
      ((_ ((name value) binding ...) (done ...) . body)
       (swapping (binding ...) (done ... (name value other)) . body))
      ((_ () ((name value other) ...) . body)
       (let ((other value) ...)
         (define (swap!)
           (let ((current name)) (set! name other) (set! other current))
           ...)
         (dynamic-wind swap! (lambda () . body) swap!)))))

  (define-syntax record-case
    (syntax-rules (else)
      ((_ value (keys formals body more ...) ... (else otherwise ...))
       (let ((record value))
         (chez:case (car record)
           (keys (with-parts formals (cdr record) body more ...))
           ...
           (else otherwise ...))))
      ((_ value clause ...) (record-case value clause ... (else (if #f #f))))))

  (define-syntax with-parts
    (syntax-rules ()
      ((_ () parts . body) (let () . body))
      ((_ (name . names) parts . body)
       (let* ((rest parts) (name (car rest)))
         (with-parts names (cdr rest) . body)))
      ((_ name parts . body) (let ((name parts)) . body))))

  (define-syntax exclusive-cond
    (syntax-rules ()
      ((_ clause more ...) (cond clause more ...))))

  (define-syntax pariah
    (syntax-rules ()
      ((_ expression more ...) (begin expression more ...))))

  (define-syntax meta-cond
    (syntax-rules (else)
      ((_ (else form more ...)) (begin form more ...))
      ((_ (test form more ...)) (meta-cond (test form more ...) (else (if #f #f))))
      ((_ (test form more ...) clause ...)
       (let-syntax ((choose (if test
                                (syntax-rules () ((_ first second) first))
                                (syntax-rules () ((_ first second) second)))))
         (choose (begin form more ...) (meta-cond clause ...))))))

  (define-syntax datum
    (syntax-rules ()
      ((_ template) (syntax->datum #'template))))

  (define-syntax with-implicit
    (syntax-rules ()
      ((_ (context name ...) body more ...)
       (with-syntax ((name (datum->syntax #'context 'name)) ...) body more ...))))

  (define (chez:syntax->list x)
    (or (syntax->list x) (wrong-type 'syntax->list "a list" x)))

  (define (syntax->vector x)
    (let ((inside (unwrap x)))
      (check 'syntax->vector (vector? inside) "a vector" x)
      (vector-map values inside)))

  (define (literal-identifier=? a b)
    (check 'literal-identifier=? (identifier? a) "an identifier" a)
    (check 'literal-identifier=? (identifier? b) "an identifier" b)
    (free-identifier=? a b))

  (define (chez:syntax-error form . texts)
    (for-each (lambda (text) (check 'syntax-error (string? text) "a string" text)) texts)
    (raise (condition (make-message-condition
                       (if (null? texts) "invalid syntax" (apply string-append texts)))
                      (make-syntax-violation form #f)))))
