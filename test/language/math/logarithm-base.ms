math = require("math")

math.log(2, 1) # error: ValueError: math.log is not defined for the base 1
