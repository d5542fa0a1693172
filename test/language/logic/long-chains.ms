assert = require("assert")
logic = require("logic")

COUNT = 5000

aliases = range(COUNT).map(function(n) logic.newvar() end)
assert.true(logic.unify(aliases.slice(1), aliases.slice(0, -1)))
logic.bind(aliases[0], "end")
println(logic.resolve(aliases).unique()) # expect: ["end"]

define nested(term)
  range(COUNT).reduce(function(inner, n) { next = inner } end, term)
end

leaf = logic.newvar()
assert.true(logic.unify(nested(leaf), nested(1)))
assert.true(logic.resolve(nested(leaf)) == nested(1))

cells = range(COUNT).map(function(n) logic.newvar() end)
for index in range(1, COUNT)
  logic.whenNeeded(cells[index], function(cell)
    logic.whenBound(cells[index - 1], function(value) logic.bind(cell, value + 1) end)
  end)
end
logic.bind(cells[0], 1)
println(logic.valueOf(cells[-1])) # expect: 5000
