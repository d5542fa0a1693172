define f(a, b = a * 2, c = []) c.push(a).push(b) end
println(f(1)) # expect: [1, 2]
println(f(3)) # expect: [3, 6]
println(f(1, null)) # expect: [1, null]
println(f(1, 5, [0])) # expect: [0, 1, 5]

rate = 7
define g(rate = rate) rate end
println([g(), g(1)]) # expect: [7, 1]
