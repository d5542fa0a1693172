a = "#{}" # error: SyntaxError: expected an expression, found '}'
