(println (map (lambda (x) (if x 'yes 'no)) '(nil false 0 "" (nil)))) ; expect: (no no yes yes yes)
(println (list (and) (or) (and 1 2) (and nil (boom)) (or false 3 (boom)))) ; expect: (true false 2 nil 3)
(println (if false 1)) ; expect: nil
(println (if false 1 (print "else ") 2)) ; expect: else 2
