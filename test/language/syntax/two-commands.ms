a = 1 b = 2 # error: SyntaxError: expected the end of the line, found 'b'
