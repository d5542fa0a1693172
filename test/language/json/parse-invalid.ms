json = require("json")

json.parse("[1,]") # error: ValueError: invalid JSON at position 3: expected a value, but found ']'
