math = require("math")

println([math.sin(math.pi / 2), math.cos(0), math.tan(0), math.acos(1)]) # expect: [1, 1, 0, 0]
println([math.asin(1) * 2, math.atan(1) * 4, math.atan2(0, -1)].unique() == [math.pi])
# expect: true
math.asin(2) # error: ValueError: math.asin is not defined for 2
