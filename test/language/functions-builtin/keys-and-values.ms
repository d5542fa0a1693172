o = { b = 1, a = 2 }
o[1] = 3
println(keys(o)) # expect: ["b", "a", "1"]
println(values(o)) # expect: [1, 2, 3]
keys([1]) # error: TypeError: keys expects 'object' to be an object or a class, but got a list
