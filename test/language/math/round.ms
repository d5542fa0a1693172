math = require("math")

println([0.5, 2.5, -2.5, 2.4, -0.4, 0.49999999999999994].map(math.round))
# expect: [1, 3, -3, 2, 0, 0]
println([1.005, 2.675, -1.005, 1.004, 0.1 + 0.2, 1e-9].map(function(x) math.round(x, 2) end))
# expect: [1.01, 2.68, -1.01, 1, 0.3, 0]
println([math.round(1250, -2), math.round(1.5, 1e9), math.round(5, -1e9), math.round(1e300, 2)])
# expect: [1300, 1.5, 0, 1e+300]
