json = require("json")

json.stringify([print]) # error: ValueError: JSON cannot hold a function
