xs.reduce((a, b) => a + b) # error: SyntaxError: found '=>', but a function value is written 'function(a) a + 1 end'
