o = { z = 1, "9" = 2 }
o.a = 3
o[0] = 4
o.z = 5
remove(o, "a")
o.a = 6
println(o) # expect: { z = 5, "9" = 2, "0" = 4, a = 6 }
