a = [1 +] # error: SyntaxError: expected an expression, found ']'
