;; status: 70

(import (rnrs) (lib flawed) (lib broken) (lib missing))
