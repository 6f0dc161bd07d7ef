;;; Stable merge sort.
;;;
;;; Each merge fills a fresh vector from left to right, and never changes its
;;; inputs. A continuation that is captured in a comparison therefore finds its
;;; work intact when it is re-entered. The small vectors die young.

(library (schorl sorting)
  (export list-sort vector-sort vector-sort!)
  (import (schorl syntax) (schorl primitives) (schorl check)
          (schorl ranges) (schorl traversal) (schorl vectors))

  (define (list-sort less? list)
    (check 'list-sort (procedure? less?) "a procedure" less?)
    (check-list 'list-sort list)
    (let ((vector (list->vector list)))
      (vector->list (sort-part less? vector 0 (vector-length vector)))))

  ;; The copy is what a second return from the last merge cannot touch.
  (define-ranged (vector-sort less? vector)
    (start end (checked-length 'vector-sort less? vector))
    (vector-copy (sort-part less? vector start end)))

  (define-ranged (vector-sort! less? vector)
    (start end (checked-length 'vector-sort! less? vector))
    (move-elements! vector start (sort-part less? vector start end) 0 (fx- end start)))

  (define (checked-length who less? vector)
    (check who (procedure? less?) "a procedure" less?)
    (check who (vector? vector) "a vector" vector)
    (vector-length vector))

  (define (sort-part less? source start end)
    (if (fx<? (fx- end start) 2)
        (vector-copy source start end)
        (sort-range less? source start (fx- end start))))

  ;; Takes at least two elements.
  (define (sort-range less? source start count)
    (if (fx<? count 4)
        (let ((a (vector-ref source start))
              (b (vector-ref source (fx+ start 1))))
          (if (less? b a)
              (finish-few less? b a source start count)
              (finish-few less? a b source start count)))
        (let* ((half (fxarithmetic-shift-right count 1))
               (left (sort-range less? source start half))
               (right (sort-range less? source
                                  (fx+ start half)
                                  (fx- count half))))
          (merge less? left right))))

  ;; Sorts two or three elements, of which `a` and `b` are in order.
  (define (finish-few less? a b source start count)
    (if (fx=? count 2)
        (vector a b)
        (let ((c (vector-ref source (fx+ start 2))))
          (cond ((not (less? c b)) (vector a b c))
                ((less? c a) (vector c a b))
                (else (vector a c b))))))

  (define (merge less? left right)
    (let* ((left-length (vector-length left))
           (right-length (vector-length right))
           (result ($make-vector (fx+ left-length right-length) 0)))
      (define (finish i j)
        (move-elements! result (fx+ i j) left i left-length)
        (move-elements! result (fx+ left-length j) right j right-length)
        result)
      ;; One more comparison in a long merge makes sorted input cheap.
      (if (and (fx>=? left-length 8)
               (not (less? (vector-ref right 0)
                           (vector-ref left (fx- left-length 1)))))
          (finish 0 0)
          (let loop ((i 0) (j 0))
            (let ((a (vector-ref left i)) (b (vector-ref right j)))
              (if (less? b a)
                  (let ((next (fx+ j 1)))
                    (vector-set! result (fx+ i j) b)
                    (if (fx<? next right-length)
                        (loop i next)
                        (finish i next)))
                  (let ((next (fx+ i 1)))
                    (vector-set! result (fx+ i j) a)
                    (if (fx<? next left-length)
                        (loop next j)
                        (finish next j))))))))))
