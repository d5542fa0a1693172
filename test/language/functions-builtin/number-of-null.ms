number(null) # error: TypeError: number expects 'value' to be a string or a number, but got null
