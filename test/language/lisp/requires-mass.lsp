(define shapes (require "./lib/shapes"))
(println (.area (new (.Square shapes) 3))) ; expect: 9
(println (.twice shapes (lambda (x) (cons 0 x)) nil)) ; expect: (0 0)
