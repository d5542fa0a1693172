json = require("json")

json.parse("[".repeat(100000)) # error: ValueError: invalid JSON at position 1000: it is nested more than 1000 deep
