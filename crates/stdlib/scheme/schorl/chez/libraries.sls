;;; Where libraries are looked for. Chez pairs each folder and extension with
;;; one for compiled files. Those are given back as they were set, but not used:
;;; compiled libraries go to the cache.

(library (schorl chez libraries)
  (export library-directories library-extensions import-notify)
  (import (rnrs) (schorl check) (only (schorl control) host-request))

  (define (search-parameter who request companion)
    (define companions '())
    (define (current)
      (map (lambda (source) (or (assoc source companions) (cons source (companion source))))
           (host-request request)))
    (define (entry item)
      (cond ((string? item) (cons item (companion item)))
            ((and (pair? item) (string? (car item)) (string? (cdr item))) item)
            (else (wrong-type who "a string or a pair of strings" item))))
    (case-lambda
      (() (current))
      ((setting)
       (check who (or (string? setting) (list? setting)) "a string or a list" setting)
       (let ((entries (map entry (if (string? setting) (parse setting (current)) setting))))
         (host-request request (map car entries))
         (set! companions entries)))))

  ;; Reads "source::object:source", where a final colon stands for `usual`.
  (define (parse text usual)
    (define (empty? word) (string=? word ""))
    (let loop ((words (split text)) (entries '()))
      (cond ((null? words) (reverse entries))
            ((not (empty? (car words))) (loop (cdr words) (cons (car words) entries)))
            ((null? entries) (loop (cdr words) entries))
            ((null? (cdr words)) (append (reverse entries) usual))
            ((or (empty? (cadr words)) (pair? (car entries))) (loop (cdr words) entries))
            (else (loop (cddr words) (cons (cons (car entries) (cadr words)) (cdr entries)))))))

  (define (split text)
    (let loop ((start (string-length text)) (end (string-length text)) (words '()))
      (cond ((fx=? start 0) (cons (substring text 0 end) words))
            ((char=? (string-ref text (fx- start 1)) #\:)
             (loop (fx- start 1) (fx- start 1) (cons (substring text start end) words)))
            (else (loop (fx- start 1) end words)))))

  (define (object-extension extension)
    (let loop ((index (fx- (string-length extension) 1)))
      (cond ((fx<? index 0) (string-append extension ".so"))
            ((char=? (string-ref extension index) #\.)
             (string-append (substring extension 0 index) ".so"))
            (else (loop (fx- index 1))))))

  (define library-directories
    (search-parameter 'library-directories 'libraries:directories values))

  (define library-extensions
    (search-parameter 'library-extensions 'libraries:extensions object-extension))

  (define import-notify
    (let ((on? #f))
      (case-lambda
        (() on?)
        ((setting)
         (set! on? (and setting #t))
         (host-request 'libraries:notify on?))))))
