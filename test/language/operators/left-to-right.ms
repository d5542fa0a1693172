a = 1
println(a + (a = 10) + a) # expect: 21
b = 1
b += (b = 5)
println(b) # expect: 6
c = 1
println([c, c += 1, c]) # expect: [1, 2, 2]
items = [0, 0]
at = 0
items[at] = (at = 1)
println(items) # expect: [1, 0]
first = { n = 1 }
kept = first
first.n = (first = { n = 2 }).n + 1
println([kept.n, first.n]) # expect: [3, 2]
d = 1
println(d + try throw 5 catch d d end) # expect: 6
