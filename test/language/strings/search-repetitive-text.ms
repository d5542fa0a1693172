run = "a".repeat(200000)
needle = run + "b" + run
println(("a".repeat(2000000) + needle).indexOf(needle)) # expect: 2000000
