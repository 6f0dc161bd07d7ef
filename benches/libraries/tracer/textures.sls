;;; A texture is a procedure from points to colours.

(library (tracer textures)
  (export plain chequered)
  (import (rnrs) (tracer vectors))

  (define (plain colour)
    (lambda (point) colour))

  (define (chequered one other)
    (lambda (point)
      (if (fleven? (fl+ (flfloor (vec-x point)) (flfloor (vec-z point)))) one other))))
