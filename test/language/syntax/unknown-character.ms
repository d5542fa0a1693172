a = 1 § 2 # error: SyntaxError: expected the end of the line, found '§'
