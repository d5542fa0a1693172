items = [1, 2]
try items[-3] catch e println(e.message) end # expect: index -3 is out of range for a list of length 2
try items[2] = 0 catch e println(e.kind) end # expect: IndexError
println(items) # expect: [1, 2]
items[2] # error: IndexError: index 2 is out of range for a list of length 2
