(define xs '(1 2))
(println `(a ,(first xs) ,@xs (,@nil) ,@nil b)) ; expect: (a 1 1 2 nil b)
(println `,xs) ; expect: (1 2)
(println `(a `(b ,(c ,xs)))) ; expect: (a (backquote (b (unquote (c (1 2))))))
`(,@1) ; error: TypeError: ',@' needs a list, but got a number
