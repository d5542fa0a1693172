(println 1)
(define (f) ; error: SyntaxError: this '(' is never closed
  (+ 1 2)
