;;; Structural equality. Small data are compared here, where no native call is
;;; needed; `$equal?` takes whatever is large, deep or cyclic.

(library (schorl equal)
  (export equal? has-contents? same-contents? same-characters?)
  (import (schorl syntax) (schorl primitives) (schorl roots))

  (define (equal? a b)
    (or (eq? a b)
        (and (not (fixnum? a))
             (not (symbol? a))
             (same-contents? a b))))

  ;; Whether something else than `value` itself may be `equal?` to it.
  (define (has-contents? value)
    (and (not (symbol? value))
         (not (fixnum? value))
         (or (pair? value) (string? value) (vector? value)
             (bytevector? value) (number? value) (box? value) (fxvector? value)
             (and ($record? value) (record-comparer) #t))))

  (define (same-contents? a b)
    (let ((fuel (compare a b 64)))
      (and fuel
           (or (fx>=? fuel 0) ($equal? a b)))))

  ;; `$equal?` cannot call a program's procedures for records. So once there are any,
  ;; each part is finished here, and the fuel never turns negative.
  (define (out-of-fuel a b)
    (if (record-comparer)
        (and ((record-comparer) a b) 0)
        -1))

  ;; Returns #f at a difference, and otherwise the fuel that is left. If that is
  ;; negative, the comparison is unfinished.
  (define (compare a b fuel)
    (cond ((eq? a b) fuel)
          ((pair? a)
           (and (pair? b)
                (let ((fuel ($wrapping+ fuel -1)))
                  (cond ((fx<? fuel 0) (out-of-fuel a b))
                        ((eq? (car a) (car b)) (compare (cdr a) (cdr b) fuel))
                        (else
                         (let ((fuel (compare (car a) (car b) fuel)))
                           (and fuel (compare (cdr a) (cdr b) fuel))))))))
          ((or (fixnum? a) (symbol? a)) #f)
          ((string? a)
           (and (string? b) (same-characters? a b) fuel))
          ((vector? a)
           (and (vector? b)
                (fx=? (vector-length a) (vector-length b))
                (if (fx<? fuel (vector-length a))
                    (out-of-fuel a b)
                    (compare-elements a b fuel))))
          (($record? a) (and (record-comparer) ($record? b) (out-of-fuel a b)))
          ((or (bytevector? a) (fxvector? a)) (and ($equal? a b) fuel))
          ((box? a)
           (and (box? b)
                (if (fx>? fuel 0)
                    (compare (unbox a) (unbox b) (fx- fuel 1))
                    (out-of-fuel a b))))
          (else (and (eqv? a b) fuel))))

  (define (compare-elements a b fuel)
    (let loop ((i 0) (fuel (fx- fuel (vector-length a))))
      (if (and fuel (fx>=? fuel 0) (fx<? i (vector-length a)))
          (loop (fx+ i 1) (compare (vector-ref a i) (vector-ref b i) fuel))
          fuel)))

  (define (same-characters? a b)
    (let ((length (string-length a)))
      (and (fx=? length (string-length b))
           (if (fx>? length 16)
               ($equal? a b)
               (let loop ((i 0))
                 (or (fx>=? i length)
                     (and (eq? (string-ref a i) (string-ref b i))
                          (loop (fx+ i 1))))))))))
