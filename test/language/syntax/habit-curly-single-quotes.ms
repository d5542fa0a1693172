a = ‘b’ # error: SyntaxError: found '‘', but a string needs straight quotes, " or '
