math = require("math")

println([math.pi, math.e, math.inf]) # expect: [3.141592653589793, 2.718281828459045, Infinity]
