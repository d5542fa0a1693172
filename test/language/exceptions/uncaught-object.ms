throw { code = 7 } # error: Error: { code = 7 }
