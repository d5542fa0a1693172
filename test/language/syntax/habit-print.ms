print "x" # error: SyntaxError: found a string, but a call needs parentheses: 'print(…)'
