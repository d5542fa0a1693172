a = { items = [] }
b = a
b.n = 1
b.items.push(2)
println(a) # expect: { items = [2], n = 1 }
