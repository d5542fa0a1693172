println([[1, 2, 3].find(function(n) n > 1 end), [1].find(function(n) false end)])
# expect: [2, null]
