println(“it's here”) # error: SyntaxError: found '“', but a string needs straight quotes, " or '
