subtract = function(a, b) a - b end
println([[9, 2, 3].reduce(subtract), [2, 3].reduce(subtract, 10), [].reduce(subtract)])
# expect: [4, 5, null]
println([1].reduce(function(a, b) [a, b] end, null)) # expect: [null, 1]
