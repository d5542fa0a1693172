println("two
lines")
# expect: two
# expect: lines
println("a # is no comment here") # expect: a # is no comment here
println("".length) # expect: 0
println("😀".length) # expect: 2
