math = require("math")

println([1, 1.5, math.inf, "1"].map(math.isFinite)) # expect: [true, true, false, false]
println([1, 1.5, math.inf, "1"].map(math.isInteger)) # expect: [true, false, false, false]
