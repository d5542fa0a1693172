xs.map(x => x + 1) # error: SyntaxError: found '=>', but a function value is written 'function(a) a + 1 end'
