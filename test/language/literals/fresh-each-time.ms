define make() [[], {}] end
first = make()
first[0].push(1)
first[1].a = 1
println(make()) # expect: [[], {}]
