f(1)) # error: SyntaxError: expected the end of the line, found ')'
