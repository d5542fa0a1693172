a = b ? 1 : 2 # error: SyntaxError: found '?', but a choice is written 'if a then b else c end'
