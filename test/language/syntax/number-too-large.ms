a = 1e999 # error: SyntaxError: found '1e999', but the largest number is about 1.8e308
