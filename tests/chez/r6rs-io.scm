(import (chezscheme) (cases) (grids))

(define (text) (open-string-input-port "(a b)\nc"))
(define (bytes) (open-bytevector-input-port #vu8(1 2 3)))
(define (spent) (open-string-input-port ""))
(define (closed) (let ((port (text))) (close-input-port port) port))

(grid (port? input-port? output-port? textual-port? binary-port? port-eof? port-has-port-position?
       port-has-set-port-position!? port-position get-char lookahead-char read-char peek-char
       get-line get-string-all get-datum read get-u8 lookahead-u8 get-bytevector-some
       get-bytevector-all)
      ((text)) ((bytes)) ((spent)))
(grid (get-char get-line read get-u8) ((closed)) (1))
(grid (get-string-n get-bytevector-n) ((text) 2) ((bytes) 9) ((spent) 1) ((text) -1))
(grid (get-string-n! get-bytevector-n!) ((text) (make-string 4) 1 3)
      ((bytes) (make-bytevector 9) 0 9))
(grid (buffer-mode?) ((buffer-mode line)) ('fast))

(define crlf (make-transcoder (latin-1-codec) (eol-style crlf) (error-handling-mode raise)))

(define (source elements store!)
  (lambda (buffer start count)
    (cond ((null? elements) 0)
          (else (store! buffer start (car elements)) (set! elements (cdr elements)) 1))))

(define (sink ref) (lambda (buffer start count) (write (ref buffer start)) 1))

(cases
 (call-with-string-output-port
  (lambda (port)
    (put-char port #\a) (put-string port "bcd" 1 1) (put-datum port "e") (write-char #\f port)
    (newline port) (display "g" port) (write #\h port)))
 (let-values (((port extract) (open-string-output-port)))
   (put-string port "abc")
   (set-port-position! port 1)
   (put-char port #\X)
   (let ((first (extract))) (list first (extract))))
 (let-values (((port extract) (open-bytevector-output-port)))
   (put-u8 port 1)
   (put-bytevector port #vu8(2 3 4) 1)
   (extract))
 (call-with-bytevector-output-port (lambda (port) (put-string port "é\n")) crlf)
 (string->bytevector "λ" crlf)
 (bytevector->string #vu8(206 187 255) (make-transcoder (utf-8-codec)))
 (let ((port (transcoded-port (open-bytevector-input-port #vu8(97 13 10)) crlf)))
   (list (get-string-all port) (transcoder-eol-style (port-transcoder port))
         (transcoder-error-handling-mode crlf) (eq? (transcoder-codec crlf) (latin-1-codec))))
 (list (native-eol-style) (transcoder-error-handling-mode (native-transcoder)))
 (let ((port (open-file-output-port "f" (file-options no-fail) (buffer-mode none) crlf)))
   (put-string port "ab\n")
   (let ((mode (output-port-buffer-mode port)))
     (close-output-port port)
     (list mode (call-with-port (open-file-input-port "f") get-bytevector-all))))
 (let ((port (open-file-input/output-port "f" (file-options no-create no-truncate))))
   (get-u8 port)
   (put-u8 port 66)
   (close-port port)
   (call-with-input-file "f" read))
 (open-file-output-port "missing" (file-options no-create))
 (get-bytevector-all
  (make-custom-binary-input-port "p" (source '(1 2) bytevector-u8-set!) #f #f #f))
 (read (make-custom-textual-input-port "p" (source '(#\a #\b) string-set!) #f #f #f))
 (call-with-port (make-custom-binary-output-port "p" (sink bytevector-u8-ref) #f #f #f)
                 (lambda (port) (put-bytevector port #vu8(1 2)) 'done))
 (call-with-port (make-custom-textual-output-port "p" (sink string-ref) #f #f #f)
                 (lambda (port) (put-string port "ab") 'done))
 (call-with-port (make-custom-binary-input/output-port
                  "p" (source '(1) bytevector-u8-set!) (sink bytevector-u8-ref) #f #f #f)
                 (lambda (port) (put-u8 port (get-u8 port)) 'done))
 (call-with-port (make-custom-textual-input/output-port
                  "p" (source '(#\a) string-set!) (sink string-ref) #f #f #f)
                 (lambda (port) (put-char port (get-char port)) 'done))
 (list (input-port? (current-input-port)) (output-port? (current-error-port)))
 (read (open-string-input-port "(a")))
