# limits: {"steps": 100000}
queue = range(10000).toList()
total = 0
while queue.length > 0
  total += queue.shift()
end
println(total) # expect: 49995000
