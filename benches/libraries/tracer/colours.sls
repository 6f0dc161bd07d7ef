;;; Colours.

(library (tracer colours)
  (export make-colour black colour-mix colour-add colour-scale brightness)
  (import (rnrs) (tracer scalars))

  (define-record-type colour (fields red green blue))

  (define black (make-colour 0.0 0.0 0.0))

  (define (colour-mix a b weight)
    (make-colour (mix (colour-red a) (colour-red b) weight)
                 (mix (colour-green a) (colour-green b) weight)
                 (mix (colour-blue a) (colour-blue b) weight)))

  (define (colour-add a b)
    (make-colour (fl+ (colour-red a) (colour-red b))
                 (fl+ (colour-green a) (colour-green b))
                 (fl+ (colour-blue a) (colour-blue b))))

  (define (colour-scale c factor) (colour-mix black c factor))

  (define (brightness c)
    (clamp (fl+ (fl* 0.3 (colour-red c)) (fl* 0.6 (colour-green c)) (fl* 0.1 (colour-blue c))))))
