# limits: {"outputBytes": 4}
println("abc") # expect: abc
