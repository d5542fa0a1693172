o = { end = 1, true = 2, if = 3 }
o.class = o.end + o.true + o.if
println(o) # expect: { end = 1, true = 2, if = 3, class = 6 }
