;;; What `(chezscheme)` adds to R6RS, or changes in it: syntax, environments and loading.

(library (schorl chez exports syntax)
  (export define-values include $primitive fluid-let-syntax eval-when define-property
          import-only export indirect-export implicit-exports top-level-program
          (rename (chez:case case) (chez:syntax-rules syntax-rules)
                  (chez:syntax->list syntax->list) (chez:syntax-error syntax-error)
                  (chez:module module) (chez:import import) (chez:library library)
                  (chez:meta meta) (chez:alias alias) (chez:only only) (chez:except except)
                  (chez:prefix prefix) (chez:add-prefix add-prefix) (chez:drop-prefix drop-prefix)
                  (chez:rename rename) (chez:scheme scheme) (chez:ieee ieee) (chez:r5rs r5rs)
                  (chez:r5rs-syntax r5rs-syntax)
                  (chez:constructor constructor) (chez:predicate predicate)
                  (datum->syntax datum->syntax-object) (syntax->datum syntax-object->datum))
          rec fluid-let record-case exclusive-cond pariah meta-cond datum with-implicit
          syntax->vector literal-identifier=?
          make-compile-time-value compile-time-value? compile-time-value-value
          gensym? oblist
          interaction-environment environment? load compile current-eval current-expand sc-expand
          (import (schorl chez annotations) (schorl chez definers) (schorl chez environments)
                  (schorl chez gensyms) (schorl chez record-readers)))
  (import (schorl syntax) (only (schorl primitives) gensym? oblist) (schorl syntax-case)
          (schorl eval) (schorl chez syntax)))
