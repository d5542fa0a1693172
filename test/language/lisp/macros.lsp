(definem my-or (a b) `(let ((it ,a)) (if it it ,b)))
(println (let ((x 5)) (my-or nil x))) ; expect: 5
(println ((mlambda forms (cons '+ forms)) 1 2 3)) ; expect: 6
(definem (broken x) `(/ ,x 0))
(broken 1) ; error: ZeroDivisionError: division by zero
