self = 1 # error: SyntaxError: found an assignment to 'self'; only its properties can be set
