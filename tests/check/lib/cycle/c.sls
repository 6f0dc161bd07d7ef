(library (lib cycle c) (export) (import (lib cycle a)))
