; limits: {"memoryMb": 16, "depth": 1}
(define (sum n total) (if (= n 0) total (sum (- n 1) (+ total n))))
(println (sum 1000000 0)) ; expect: 500000500000
