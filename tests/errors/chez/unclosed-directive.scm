(import (chezscheme))
(printf "~a of ~{~a~%" 1 (list 2))
