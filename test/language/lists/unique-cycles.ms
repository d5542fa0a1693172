a = []
a.push(a, a)
b = [a, [a, a]]
println([a, b].unique().length) # expect: 1
