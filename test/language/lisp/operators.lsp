(println (list (+) (*) (- 3) (/ 4) (- 10 1 2) (/ 7 2) (% -1 3))) ; expect: (0 1 -3 0.25 7 3.5 2)
(println (+ 1 2 "a" nil 'b '(nil))) ; expect: 3ab(nil)
(println (list (< 1 2 3) (< 1 3 2) (>= 2 2 1) (< "a" "b"))) ; expect: (true false true true)
(println (list (= '(1 (a)) '(1 (a))) (= '(1) '(1 2)) (= 'a "a"))) ; expect: (true false false)
(+ 1 nil) ; error: TypeError: cannot apply '+' to a number and null
