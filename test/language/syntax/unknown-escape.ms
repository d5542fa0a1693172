a = "\d" # error: SyntaxError: found the unknown escape '\d'; write '\\' for a backslash
