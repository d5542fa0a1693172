a = (1 + 2 # error: SyntaxError: expected ')' to close the '(' on line 1, found the end of the file
