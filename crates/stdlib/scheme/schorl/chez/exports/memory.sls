;;; What `(chezscheme)` adds to R6RS: weak references and the collector.

(library (schorl chez exports memory)
  (export weak-cons weak-pair? ephemeron-cons ephemeron-pair? bwp-object?
          make-guardian guardian? unregister-guardian
          collect collect-notify collect-maximum-generation collections
          bytes-allocated bytes-deallocated initial-bytes-allocated
          current-memory-bytes maximum-memory-bytes reset-maximum-memory-bytes!
          compute-size collect-request-handler collect-rendezvous collect-trip-bytes)
  (import (schorl primitives) (schorl chez guardians) (schorl chez collector)
          (schorl chez collect-requests)))
