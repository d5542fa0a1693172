type() # error: ArgumentError: type(value) takes 1 argument, but got 0
