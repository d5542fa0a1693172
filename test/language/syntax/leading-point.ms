a = .5 # error: SyntaxError: found '.', but a number starts with a digit, as in 0.5
