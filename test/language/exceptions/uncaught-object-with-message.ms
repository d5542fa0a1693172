throw { message = "too late", code = 7 } # error: Error: too late
