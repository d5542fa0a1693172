math = require("math")

println([math.log(math.e), math.log(1000, 10), math.log2(8), math.log10(100)])
# expect: [1, 3, 3, 2]
math.log(0) # error: ValueError: math.log is not defined for 0
