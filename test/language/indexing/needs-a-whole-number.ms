items = [1, 2]
try items["0"] catch e println(e.message) end # expect: the index of a list must be a whole number, but got a string
try items[null] = 1 catch e println(e.kind) end # expect: TypeError
items[0.5] # error: TypeError: the index of a list must be a whole number, but got 0.5
