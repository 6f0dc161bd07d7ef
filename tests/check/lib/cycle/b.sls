(library (lib cycle b) (export) (import (lib cycle c)))
