# limits: {"steps": 1000000}
shared = range(5000).toList()
rows = range(10000).map(function(n) { id = [n % 5000], shared = shared } end)
println(rows.unique().length) # expect: 5000
