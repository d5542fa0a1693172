math = require("math")

println([math.clamp(-1, 0, 9), math.clamp(5, 0, 9), math.clamp(10, 0, 9)]) # expect: [0, 5, 9]
math.clamp(1, 9, 0) # error: ValueError: math.clamp got a low of 9, above its high of 0
