random = require("random")
assert = require("assert")

println(random.generator().float() == random.generator().float()) # expect: false
random.seed("dice")
println(range(200).map(function(n) random.int(1, 6) end).unique().sort()) # expect: [1, 2, 3, 4, 5, 6]
assert.throws(function() random.int(2, 1) end, "ValueError")
assert.throws(function() random.choice([]) end, "no items")
random.sample([1], 2) # error: ValueError: cannot take 2 of 1 items
