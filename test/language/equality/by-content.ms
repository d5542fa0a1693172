println([1, [2, { a = 3 }]] == [1, [2, { a = 3 }]]) # expect: true
println([1, 2] == [2, 1]) # expect: false
println([1] == [1, null]) # expect: false
println({ a = 1, b = 2 } == { b = 2, a = 1 }) # expect: true
println({ a = null } == {}) # expect: false
println({ a = null } == { b = null }) # expect: false
