;;; The names under which `(chezscheme)` has the plain R6RS versions of what it extends.

(library (schorl chez exports r6rs)
  (export r6rs:< r6rs:<= r6rs:= r6rs:> r6rs:>= r6rs:call-with-input-file
          r6rs:call-with-output-file r6rs:case r6rs:char-ci<=? r6rs:char-ci<?
          r6rs:char-ci=? r6rs:char-ci>=? r6rs:char-ci>? r6rs:char<=? r6rs:char<?
          r6rs:char=? r6rs:char>=? r6rs:char>? r6rs:command-line
          r6rs:current-error-port r6rs:current-input-port
          r6rs:current-output-port r6rs:delete-file r6rs:dynamic-wind r6rs:eval
          r6rs:exit r6rs:file-exists? r6rs:flush-output-port r6rs:fx* r6rs:fx+
          r6rs:fx- r6rs:hashtable-entries r6rs:hashtable-keys
          r6rs:number->string r6rs:open-input-file r6rs:open-output-file
          r6rs:record-constructor r6rs:record? r6rs:standard-error-port
          r6rs:standard-input-port r6rs:standard-output-port r6rs:string->number
          r6rs:string-ci<=? r6rs:string-ci<? r6rs:string-ci=? r6rs:string-ci>=?
          r6rs:string-ci>? r6rs:string<=? r6rs:string<? r6rs:string=?
          r6rs:string>=? r6rs:string>? r6rs:syntax-rules r6rs:utf-16-codec
          r6rs:with-input-from-file r6rs:with-output-to-file)
  (import (prefix (rnrs) r6rs:) (prefix (rnrs eval) r6rs:)))
