math = require("math")

println([math.min(2, 1), math.max(2, 1), math.min(3, 1, 2), math.max([1, 3, 2]), math.max(5)])
# expect: [1, 2, 1, 3, 5]
math.max(1, "2") # error: TypeError: math.max expects 'more' to be a number, but got a string
