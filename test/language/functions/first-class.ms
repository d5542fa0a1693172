define twice(f) function(x) f(f(x)) end end
println(twice(function(n) n * 3 end)(2)) # expect: 18
println([twice][0](str)(1) + "!") # expect: 1!
println(function(a, b,) a - b end(5, 3,)) # expect: 2
println(twice) # expect: <function twice>
