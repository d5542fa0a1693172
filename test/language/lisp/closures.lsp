(define (adder n) (lambda (x) (+ x n)))
(define n 100)
(println (map (adder 1) '(1 2))) ; expect: (2 3)
(println (let ((n 1) (m n)) (list n m))) ; expect: (1 100)
(println (letrec ((a 1) (b (+ a 1))) b)) ; expect: 2
(letrec ((n n)) n) ; error: NameError: 'n' is used before it is set
