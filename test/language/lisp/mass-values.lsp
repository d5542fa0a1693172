; input: {"items": [1, 2, 3], "none": []}
(define items (.items input))
(println (list (first items) (rest items) (cons 0 items) (apply + items))) ; expect: (1 (2 3) (0 1 2 3) 6)
(println (list (= items '(1 2 3)) (nil? (.none input)) (= (.none input) nil))) ; expect: (true true true)
(println (list (.missing input) customer (get items -1) (.sum nil) (.length "ab"))) ; expect: (nil nil 3 0 2)
(println (format "{:.2f} {}" 1 (type 'a))) ; expect: 1.00 symbol
(println (.map '(1 2) (lambda (x) (* x x)))) ; expect: (1 4)
(.uper "a") ; error: NameError: a string has no property 'uper'; did you mean 'upper'?
