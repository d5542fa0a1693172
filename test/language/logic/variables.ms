assert = require("assert")
logic = require("logic")

x = logic.newvar()
y = logic.newvar()
println([logic.isFree(x), logic.isBound(x), logic.isBound(1)]) # expect: [true, false, true]
println([logic.aliasOf(x, x), logic.aliasOf(x, y), logic.aliasOf(1, 1)]) # expect: [true, false, false]
assert.throws(function() logic.valueOf(x) end, "UnboundError")

logic.bind(x, y)
logic.bind(y, x)
assert.true(logic.aliasOf(y, x))
logic.bind(y, null)
println([logic.isBound(x), logic.valueOf(x), logic.isVariable(x)]) # expect: [true, null, true]

assert.throws(function() logic.bind(x, null) end, "RebindingError")
assert.throws(function() logic.bind(1, 1) end, "bind needs a logic variable, not number")
assert.throws(function() logic.whenBound(x, 1) end, "must be a function, not number")
