math = require("math")
define rest(n) n % 3 end
println(math.atan2(rest(-0), -1) > 0) # expect: true
println(math.atan2(-0 % 3, -1) > 0) # expect: true
