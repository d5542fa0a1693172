f(1
b = 2 # error: SyntaxError: expected ',' or ')' to close the '(' on line 1, found 'b'
