(import (chezscheme))
(meta define limit 10)
(display limit)
