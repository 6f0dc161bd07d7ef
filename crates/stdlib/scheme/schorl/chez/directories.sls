;;; Directories, and what they record of files.

(library (schorl chez directories)
  (export current-directory (rename (current-directory cd)) directory-list mkdir delete-directory
          chez:delete-file rename-file chmod get-mode
          chez:file-exists? file-regular? file-directory? file-symbolic-link?
          file-access-time file-change-time file-modification-time)
  (import (rnrs) (schorl check)
          (only (schorl primitives) $file-status $directory-list $make-directory $delete-directory
                $delete-file $rename-file $set-file-mode!
                $current-directory $set-current-directory!)
          (only (schorl files) file-error system-name)
          (only (schorl chez ports) port-descriptor)
          (only (schorl chez times) make-time))

  (define (succeeded who name result)
    (if (pair? result) (file-error who name result) result))

  (define current-directory
    (case-lambda
      (() (succeeded 'current-directory "." ($current-directory)))
      ((name)
       (succeeded 'current-directory name
                  ($set-current-directory! (system-name 'current-directory name))))))

  (define (directory-list name)
    (vector->list
     (succeeded 'directory-list name ($directory-list (system-name 'directory-list name)))))

  (define (checked-mode who mode)
    (check who (and (fixnum? mode) (fx<=? 0 mode #o177777)) "a file mode" mode)
    mode)

  (define mkdir
    (case-lambda
      ((name) (mkdir name #o777))
      ((name mode)
       (succeeded 'mkdir name
                  ($make-directory (system-name 'mkdir name) (checked-mode 'mkdir mode))))))

  (define (chmod name mode)
    (succeeded 'chmod name ($set-file-mode! (system-name 'chmod name) (checked-mode 'chmod mode))))

  (define (rename-file old new)
    (succeeded 'rename-file old
               ($rename-file (system-name 'rename-file old) (system-name 'rename-file new))))

  (define (deleted? who name result error?)
    (not (pair? (if error? (succeeded who name result) result))))

  (define chez:delete-file
    (case-lambda
      ((name) (chez:delete-file name #f))
      ((name error?)
       (deleted? 'delete-file name ($delete-file (system-name 'delete-file name)) error?))))

  (define delete-directory
    (case-lambda
      ((name) (delete-directory name #f))
      ((name error?)
       (deleted? 'delete-directory name ($delete-directory (system-name 'delete-directory name))
                 error?))))

  ;;; Status

  ;; Defines a procedure of a file, which follows a symbolic link unless it is told not to.
  (define-syntax define-query
    (syntax-rules ()
      ((_ (name file follow?) body)
       (define name
         (case-lambda
           ((file) (name file #t))
           ((file follow?) body))))))

  ;; The bits of a mode that give the kind of file, or #f if there is none.
  (define (kind who name follow?)
    (let ((status ($file-status (system-name who name) follow?)))
      (and (vector? status) (fxand (vector-ref status 0) #o170000))))

  (define-query (chez:file-exists? name follow?) (and (kind 'file-exists? name follow?) #t))
  (define-query (file-regular? name follow?) (eqv? (kind 'file-regular? name follow?) #o100000))
  (define-query (file-directory? name follow?) (eqv? (kind 'file-directory? name follow?) #o40000))
  (define (file-symbolic-link? name) (eqv? (kind 'file-symbolic-link? name #f) #o120000))

  (define (status who file follow?)
    (succeeded who file
               ($file-status (or (and (port? file) (port-descriptor file)) (system-name who file))
                             follow?)))

  (define-query (get-mode name follow?)
    (fxand (vector-ref (status 'get-mode name follow?) 0) #o7777))

  (define (file-time who file follow? index)
    (let ((status (status who file follow?)))
      (make-time 'time-utc (vector-ref status (fx+ index 1)) (vector-ref status index))))

  (define-query (file-access-time file follow?) (file-time 'file-access-time file follow? 2))
  (define-query (file-change-time file follow?) (file-time 'file-change-time file follow? 4))
  (define-query (file-modification-time file follow?)
    (file-time 'file-modification-time file follow? 6)))
