;; options: -L vendor
(import (rnrs) (srfi :19 time))
