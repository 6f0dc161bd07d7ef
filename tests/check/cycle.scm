;; options: check

(import (lib cycle a))
