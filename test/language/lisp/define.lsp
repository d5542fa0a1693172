(println (define a 1)) ; expect: 1
(define add (x y) (define inside 5) (+ x y))
(define (double x) (add x x))
(define all args args)
(println (list (double 2) inside (all 1 2) (all) double)) ; expect: (4 5 (1 2) nil <function double>)
(add 1) ; error: ArgumentError: (add x y) takes 2 arguments, but got 1
