range(1e300) # error: ValueError: a range must have fewer than 2 ** 53 items
