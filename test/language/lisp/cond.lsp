(println (cond (false 1) (else 2))) ; expect: 2
(println (cond (false 1) (t 2 3))) ; expect: 3
(println (cond (7) (true 1))) ; expect: 7
(println (cond (nil 1))) ; expect: nil
(println (let ((t false)) (cond (t 1) (else 2)))) ; expect: 2
(cond 1) ; error: SyntaxError: expected a clause such as (test body...), found 1
