a = new A # error: SyntaxError: expected '(' after the class name, found the end of the line
