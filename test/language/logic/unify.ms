assert = require("assert")
logic = require("logic")

define pointClass()
  class Point
    define initialize(x)
      self.x = x
    end

    define twice() self.x * 2 end
  end
  Point
end

First = pointClass()
Second = pointClass()
x = logic.newvar()
assert.false(logic.unify(new First(x), new Second(1)))
assert.false(logic.unify(new First(x), { x = 1 }))
assert.false(logic.unify({ a = null }, { b = null }))
assert.false(logic.unify({ a = x }, { a = 1, b = 2 }))
assert.false(logic.unify([x], [1, 2]))
assert.false(logic.unify([], {}))
assert.false(logic.unify([x, x], [1, "1"]))

point = new First(x)
assert.true(logic.unify({ a = [point], b = 2 }, { b = 2, a = [new First(4)] }))
println(logic.resolve(point).twice()) # expect: 8
println(logic.isVariable(point.x)) # expect: true
