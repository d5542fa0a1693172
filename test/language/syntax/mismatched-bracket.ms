a = [1, 2) # error: SyntaxError: expected ',' or ']' to close the '[' on line 1, found ')'
