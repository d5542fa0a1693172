[1, "a"].sort() # error: TypeError: cannot compare a string with a number
