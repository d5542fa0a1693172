class = 2 # error: SyntaxError: expected a class name after 'class', found '='
