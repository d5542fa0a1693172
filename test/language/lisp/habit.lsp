(car '(1)) ; error: NameError: unknown name 'car'; in AjLisp, write first
