;; status: 70

(import (lib cycle a))
