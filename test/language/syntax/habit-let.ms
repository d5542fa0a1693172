let a = 1 # error: SyntaxError: found 'let', but a variable is set with 'x = 1', or 'var x = 1' for a new local
