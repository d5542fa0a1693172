find = require("lib/deep/finder")
println(find("first")) # expect: beside
println(find("second")) # expect: nearest modules
println(find("third")) # expect: farthest modules
println(find("fourth")) # expect: nearest node_modules
println(find("fifth")) # expect: farthest node_modules, with the prefix
println(find("json")) # expect: not the built-in
println(find("math").sqrt(4)) # expect: 2
