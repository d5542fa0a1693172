(define old-if if)
(definem if (test a b) (list old-if test b a))
(println (if true 1 2)) ; expect: 2
(println (let ((quote -)) '5)) ; expect: -5
(define (head) (first '(1)))
(println (head)) ; expect: 1
(define first nil)
(head) ; error at line 5: TypeError: cannot call 'first', which is null
