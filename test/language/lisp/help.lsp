(println (help first)) ; expect: (first list)
; expect:   The first item, or `nil` if there is none.
(println (help (define (f a b) a))) ; expect: (f a b)
(println (= (help "if") (help 'if) (help if))) ; expect: true
