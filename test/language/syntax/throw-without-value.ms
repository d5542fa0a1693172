throw # error: SyntaxError: expected a value after 'throw', found the end of the line
a = 1
