break # error: SyntaxError: found 'break' outside the body of a loop
