# error at line 2: SyntaxError: found 'two' after a string that runs from line 2 to line 3; is its closing quote missing?
a = "one
b = "two"
