assert = require("assert")
logic = require("logic")

x = logic.newvar()
y = logic.newvar()
calls = []
logic.whenBound(y, function(value) calls.push(logic.valueOf(x)) end)
logic.whenBound(x, function(value) throw "broken" end)
logic.whenBound(y, function(value) calls.push(value) end)
assert.throws(function() logic.unify([x, y], [1, 2]) end, "broken")
logic.whenBound(3, function(value) calls.push(value) end)
logic.unify(y, 2)
println(calls) # expect: [1, 2, 3]

lazy = logic.newvar()
logic.whenNeeded(lazy, function(variable) logic.bind(variable, "first") end)
logic.whenNeeded(lazy, function(variable) logic.bind(variable, "second") end)
assert.true(logic.isFree(logic.resolve(lazy)))
println(logic.valueOf(lazy)) # expect: first

early = logic.newvar()
logic.need(early)
logic.whenNeeded(early, function(variable) println("at once") end) # expect: at once
