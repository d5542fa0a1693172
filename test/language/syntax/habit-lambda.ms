f = lambda x: x # error: SyntaxError: found 'lambda', but a function value is written 'function(a) a + 1 end'
