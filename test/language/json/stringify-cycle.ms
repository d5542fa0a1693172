json = require("json")

list = []
json.stringify(list.push(list)) # error: ValueError: JSON cannot hold a value that contains itself
