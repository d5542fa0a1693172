o = { a = 1, b = 2 }
println([remove(o, "a"), remove(o, "z"), o]) # expect: [1, null, { b = 2 }]
