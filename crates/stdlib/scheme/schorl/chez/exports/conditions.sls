;;; What `(chezscheme)` adds to R6RS, or changes in it: conditions, handlers and winding.

(library (schorl chez exports conditions)
  (export &format make-format-condition format-condition?
          &source make-source-condition source-condition? source-condition-form
          &continuation make-continuation-condition continuation-condition?
          condition-continuation
          errorf assertion-violationf warning warningf display-condition
          default-exception-handler base-exception-handler
          create-exception-state current-exception-state
          (rename (chez:dynamic-wind dynamic-wind)))
  (import (schorl chez conditions) (schorl chez display-condition)
          (schorl chez winding)))
