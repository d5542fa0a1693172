[null].sum() # error: TypeError: cannot sum null
