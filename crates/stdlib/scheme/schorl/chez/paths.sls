;;; The parts of file names.

(library (schorl chez paths)
  (export path-first path-rest path-last path-parent path-extension path-root path-absolute?
          directory-separator directory-separator?)
  (import (rnrs) (schorl check))

  (define (directory-separator) #\/)

  (define (directory-separator? char)
    (check 'directory-separator? (char? char) "a character" char)
    (char=? char #\/))

  (define (from path start) (substring path start (string-length path)))

  ;; The first index from `start` on whose character is not a separator, or with `wanted?` is one.
  (define (seek path start wanted?)
    (if (or (fx=? start (string-length path)) (eq? (char=? (string-ref path start) #\/) wanted?))
        start
        (seek path (fx+ start 1) wanted?)))

  ;; The index after the last `char` from `start` on, or #f.
  (define (after-last path start char)
    (let search ((end (string-length path)))
      (cond ((fx=? end start) #f)
            ((char=? (string-ref path (fx- end 1)) char) end)
            (else (search (fx- end 1))))))

  (define (starts-with? path chars)
    (and (fxpositive? (string-length path)) (memv (string-ref path 0) chars) #t))

  (define (dots? name) (or (string=? name ".") (string=? name "..")))

  ;; The length of the directory that a path starts from: /, ~user, . or .., or else 0.
  (define (base-length who path)
    (check who (string? path) "a string" path)
    (let ((end (seek path 0 #t)))
      (cond ((starts-with? path '(#\/)) 1)
            ((or (starts-with? path '(#\~)) (dots? (substring path 0 end))) end)
            (else 0))))

  (define (path-absolute? path)
    (check 'path-absolute? (string? path) "a string" path)
    (starts-with? path '(#\/ #\~)))

  (define (first-length who path)
    (let* ((base (base-length who path))
           (end (seek path 0 #t)))
      (if (and (fxzero? base) (fx<? end (string-length path))) end base)))

  (define (path-first path) (substring path 0 (first-length 'path-first path)))
  (define (path-rest path) (from path (seek path (first-length 'path-rest path) #f)))

  (define (last-start who path)
    (let ((base (base-length who path)))
      (or (after-last path base #\/) base)))

  (define (path-last path) (from path (last-start 'path-last path)))

  (define (path-parent path)
    (let ((base (base-length 'path-parent path)))
      (let trim ((end (last-start 'path-parent path)))
        (if (and (fx>? end base) (char=? (string-ref path (fx- end 1)) #\/))
            (trim (fx- end 1))
            (substring path 0 end)))))

  (define (extension-start who path)
    (let ((start (last-start who path)))
      (and (not (dots? (from path start))) (after-last path start #\.))))

  (define (path-extension path)
    (let ((start (extension-start 'path-extension path)))
      (from path (or start (string-length path)))))

  (define (path-root path)
    (let ((start (extension-start 'path-root path)))
      (if start (substring path 0 (fx- start 1)) path))))
