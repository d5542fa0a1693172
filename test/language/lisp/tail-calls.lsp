; limits: {"depth": 3}
(definem again (n) `(spin ,n))
(definef choose (test a b) (if (eval test) (eval a) (eval b)))
(define (spin n)
  (if (= n 0) 'done
    (cond (false 1)
      (else (do 1 (let ((m (- n 1))) (letrec ((k m))
        (and true (or false (choose true (eval '(apply (lambda (j) (again j)) (list k))) nil))))))))))
(println (spin 5000)) ; expect: done
