range(0, 1, 0) # error: ValueError: the step of a range cannot be 0
