(define getpid (foreign-procedure "getpid" () int))
