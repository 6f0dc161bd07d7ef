(library (srfi 151)
  (export origin)
  (import (rnrs))
  (define origin 'mine))
