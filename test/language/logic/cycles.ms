assert = require("assert")
logic = require("logic")

x = logic.newvar()
y = logic.newvar()
logic.bind(x, [1, x])
logic.bind(y, [1, [1, y]])
println(logic.unify(x, y)) # expect: true

ring = [1]
ring.push(ring)
println([logic.unify(ring, x), logic.resolve(y) == ring]) # expect: [true, true]
println(logic.unify(ring, [1, [2, ring]])) # expect: false

define doubled(term)
  for level = 1 to 100
    term = [term, term]
  end
  term
end

leaf = logic.newvar()
assert.true(logic.unify(doubled(leaf), doubled(3)))
println(logic.resolve(doubled(leaf)).length, logic.valueOf(leaf))
# expect: 2
# expect: 3
