number(null) # error: TypeError: number expects 'value' to be a string, a number or a decimal, but got null
