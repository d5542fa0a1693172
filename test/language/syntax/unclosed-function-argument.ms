xs.map(function(a) a) # error: SyntaxError: expected 'end' to close the 'function' on line 1, found ')'
