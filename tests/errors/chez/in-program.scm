(import (chezscheme))
(compile-file "a.ss")
