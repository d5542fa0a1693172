# limits: {"steps": 100}
huge = range(1e15)
println([huge.length, huge[-1], huge.includes(5e14), huge.indexOf(0.5), huge.slice(2, 4)])
# expect: [1000000000000000, 999999999999999, true, -1, [2, 3]]
println(huge.find(function(n) n > 2 end)) # expect: 3
