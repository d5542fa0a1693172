; limits: {"depth": 10}
(define (down n) (if (= n 1) 1 (+ 1 (down (- n 1)))))
(println (down 10)) ; expect: 10
(down 11) ; error at line 2: LimitError: calls are nested more than 10 deep (limits.depth)
