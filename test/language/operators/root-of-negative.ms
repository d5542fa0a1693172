(-8) ** 0.5 # error: ValueError: a negative number cannot be raised to a fractional power
