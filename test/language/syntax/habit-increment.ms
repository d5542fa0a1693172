a++ # error: SyntaxError: found '++', but Mass counts with 'x += 1' and 'x -= 1'
b = 1
