format("{:q}", 1) # error: ValueError: unknown format 'q'; some examples are '.2f', ',d', '>10' and '.1%'
