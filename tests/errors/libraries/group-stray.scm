(library-group
  (library (a) (export) (import))
  (display "no program starts like this"))
