(define total 1)
(+ 1
   totl) ; error: NameError: unknown name 'totl'; did you mean 'total'?
