assert = require("assert")
logic = require("logic")

x = logic.newvar()
y = logic.newvar()
z = logic.newvar()
logic.whenBound(x, function(value) println("x is #{value}") end)
logic.whenNeeded(y, function(variable) println("y is needed") end)

println(logic.unify([x, z, 1, z, x], [y, x, 2, 5, y])) # expect: false
assert.true([x, y, z].all(logic.isFree))
assert.false(logic.aliasOf(x, y))

logic.unify(x, y) # expect: y is needed
logic.bind(y, 7) # expect: x is 7
assert.true(logic.isFree(z))
