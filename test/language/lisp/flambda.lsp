(definef show (a) a)
(println (show (+ 1 2))) ; expect: (+ 1 2)
(definef each forms (map eval forms))
(println (let ((forms 1)) (each forms (+ forms 1)))) ; expect: (1 2)
(definef pass (x) (each x (eval x)))
(println (first (pass 7))) ; expect: 7
(println (let ((y 2)) (eval 'y))) ; expect: 2
