big = function(n) n > 1 end
println([[1, 2].any(big), [1, 2].all(big), [2].all(big), [1].any(big)])
# expect: [true, false, true, false]
println([[].any(), [].all(), [null, 0].any(), [null, 0].all()]) # expect: [false, true, true, false]
