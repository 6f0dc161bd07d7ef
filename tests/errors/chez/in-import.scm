(import (only (chezscheme) printf fork-thread))
