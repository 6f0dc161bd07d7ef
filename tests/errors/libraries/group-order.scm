(library-group
  (library (user) (export) (import (used)))
  (library (used) (export) (import)))
