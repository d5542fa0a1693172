constraints = require("constraints")

problem = new constraints.Problem()
problem.variables(range(8), range(8)).allDistinct(range(8))
for row = 0 to 7
  for other = row + 1 to 7
    problem.constrain(
      [row, other],
      function(a, b) a - b != other - row and b - a != other - row end,
    )
  end
end

solutions = problem.solve("all")
println(solutions.length) # expect: 92
println(solutions.unique().length) # expect: 92
println(problem.solve(3) == solutions.slice(0, 3)) # expect: true
println(problem.solve() == solutions[0]) # expect: true
