println("a" + "b") # expect: ab
println("a" + 1) # expect: a1
println(1 + "a") # expect: 1a
println(1 + 2 + "a" + 1 + 2) # expect: 3a12
println("a" + null + "b") # expect: ab
println(null + "a") # expect: a
println("a" + true + [1, "b"] + { c = null }) # expect: atrue[1, "b"]{ c = null }
