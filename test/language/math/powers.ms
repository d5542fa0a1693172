math = require("math")

println([
  math.sqrt(9),
  math.cbrt(-8),
  math.pow(2, 10),
  math.exp(0),
  math.hypot(3, 4),
  math.hypot(2, 3, 6),
])
# expect: [3, -2, 1024, 1, 5, 7]
math.sqrt(-1) # error: ValueError: math.sqrt is not defined for -1
