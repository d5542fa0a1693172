a = 1 if b # error: SyntaxError: found 'if', but a condition comes first: 'if a then b end'
