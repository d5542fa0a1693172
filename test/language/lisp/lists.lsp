(println (list (first nil) (rest nil) (rest '(1)) (cons 1 '(2)))) ; expect: (nil nil nil (1 2))
(println (append '(1) nil '(2 3) nil)) ; expect: (1 2 3)
(println (filter atom? '(1 (2) nil a))) ; expect: (1 nil a)
(println (map length '(nil (1 2) "abc"))) ; expect: (0 2 3)
(println (list (list? nil) (nil? false) (symbol? 'a) (= 'a (symbol "a")))) ; expect: (true false true true)
(cons 1 2) ; error: TypeError: cons expects 'list' to be a list, but got 2
