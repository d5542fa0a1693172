o = { a = 1 }
o.b = 2
o["c d"] = 3
o["a"] += 10
o.b *= 2
println([o["a"], o.b, o["c d"], o.missing, o["missing"], o.length]) # expect: [11, 4, 3, null, null, null]
