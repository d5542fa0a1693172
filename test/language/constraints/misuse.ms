constraints = require("constraints")
assert = require("assert")

problem = new constraints.Problem()
problem.variables(["a", "b"], [0, 1]).variable("word", ["x"])
assert.throws(function() problem.variable("a", [1]) end, "'a' already exists")
assert.throws(function() problem.variable("c", 3) end, "the values must be of type list")
assert.throws(function() problem.allDistinct(["a", "z"]) end, "there is no variable 'z'")
assert.throws(function() problem.allDistinct(["a", "a"]) end, "'a' is named twice")
assert.throws(function() problem.constrain(["a"], true) end, "must be of type function")
assert.throws(function() problem.linear({ word = 1 }, 1) end, "each value of 'word'")
assert.throws(function() problem.solve(-1) end, "solve takes a whole number")
assert.throws(function() problem.space().commit(3) end, "commit takes 1")
assert.throws(function() problem.space().solution() end, "this one is open")

space = problem.constrain(["a"], function(a) 1 / a end).space()
assert.throws(space.ask, "ZeroDivisionError")
assert.throws(space.ask, "ZeroDivisionError")

println(problem.variable("empty", []).solve()) # expect: null
