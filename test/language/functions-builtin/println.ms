println("a", 2)
# expect: a
# expect: 2
println() # expect:
println({ a = 1 }) # expect: { a = 1 }
