constraints = require("constraints")

define count(space)
  case space.ask()
  when "failed" then 0
  when "solved" then 1
  else count(space.clone().commit(1)) + count(space.clone().commit(2))
  end
end

problem = new constraints.Problem()
problem.variables(["a", "b", "c"], [null, [1], { x = 1, y = 2 }, { y = 2, x = 1 }, "1", 1])
root = problem.allDistinct(["a", "b", "c"]).space()
println(count(root)) # expect: 60
println(root.domain("a").length) # expect: 5

root.restrict("a", function(value) value == [1] end)
println(root.domain("b")) # expect: [null, { x = 1, y = 2 }, "1", 1]
println(count(root)) # expect: 12
