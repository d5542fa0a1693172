a = "\x1" # error: SyntaxError: expected two hexadecimal digits after '\x'
