math = require("math")

println([math.floor(-1.5), math.ceil(-1.5), math.trunc(-1.5), math.abs(-2), math.sign(-2)])
# expect: [-2, -1, -1, 2, -1]
math.floor("1") # error: TypeError: math.floor expects 'x' to be a number, but got a string
