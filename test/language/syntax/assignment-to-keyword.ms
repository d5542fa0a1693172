step = 1
end = 2 # error: SyntaxError: found 'end', but a keyword cannot be a variable
