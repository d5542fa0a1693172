items = ["a", null, "c"]
println([items[0], items[1], items[2], items[-1], items[-3], items[4 / 2]]) # expect: ["a", null, "c", "c", "a", "c"]
items[1] = "b"
items[-1] += "!"
println(items) # expect: ["a", "b", "c!"]
