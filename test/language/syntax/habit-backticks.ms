a = `total` # error: SyntaxError: found '`', but a string with values in it is written "total: #{a + b}"
