a = { 1 = 2 } # error: SyntaxError: expected a name or a string as the key, found a number
