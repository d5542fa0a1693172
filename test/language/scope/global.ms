global.a = 1
define read() a end
println([a, read()]) # expect: [1, 1]
a = 3
println([a, read(), global.a]) # expect: [3, 3, 1]
println(global.missing) # expect: null
global["b"] = null
println(b) # expect: null
