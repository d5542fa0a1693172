println([1, 2].map(function(n) n * 2 end)) # expect: [2, 4]
println([0, null, "", false].filter(function(item) item end)) # expect: [0, ""]
[1].map(1) # error: TypeError: list.map expects 'transform' to be a function, but got 1
