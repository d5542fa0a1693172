o = {}
o[1] = "number"
o[true] = "boolean"
o[1.5] = "fraction"
println([o["1"], o.true, o[1.0]]) # expect: ["number", "boolean", "number"]
println(keys(o)) # expect: ["1", "true", "1.5"]
try o[[1]] = 1 catch e println(e.kind) end # expect: TypeError
o[null] # error: TypeError: a key must be a string, a number or a boolean, but got null
