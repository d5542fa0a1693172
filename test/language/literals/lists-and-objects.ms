println([]) # expect: []
println([1, "a", [null],]) # expect: [1, "a", [null]]
println({}) # expect: {}
println({ name = "x", "a b" = 1, }) # expect: { name = "x", "a b" = 1 }
println({ a = 1, b = 2, a = 3 }) # expect: { a = 3, b = 2 }
