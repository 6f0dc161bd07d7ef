(library (lib cycle a) (export) (import (lib cycle b)))
