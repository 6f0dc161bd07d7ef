;; options: check

(import (rnrs) (lib flawed) (lib broken) (lib missing))
