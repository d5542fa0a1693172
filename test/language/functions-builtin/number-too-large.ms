number("1e999") # error: ValueError: '1e999' is too large for a number
