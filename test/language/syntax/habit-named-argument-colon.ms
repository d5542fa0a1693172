f(a: 1) # error: SyntaxError: found ':', but arguments have no names, and parameters no types
