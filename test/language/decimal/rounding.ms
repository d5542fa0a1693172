decimal = require("decimal")

println([decimal("1.1").round(2), decimal("-0.001").round(2), decimal(1250).round(-2)]) # expect: [1.10, 0.00, 1300]
modes = ["halfUp", "halfEven", "halfDown", "up", "down", "ceiling", "floor"]
println(modes.map(function(mode) decimal("2.5").round(0, mode) end)) # expect: [3, 2, 2, 3, 2, 3, 2]
println(modes.map(function(mode) decimal("-3.5").round(0, mode) end)) # expect: [-4, -4, -3, -4, -3, -3, -4]
d = decimal("-1.50")
println([d.floor(), d.ceil(), d.abs(), d.trim()]) # expect: [-2, -1, 1.50, -1.5]
