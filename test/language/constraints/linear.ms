constraints = require("constraints")

letters = "SENDMORY".chars()
problem = new constraints.Problem()
problem.variables(letters, range(10)).allDistinct(letters)
problem.constrain(["S", "M"], function(s, m) s > 0 and m > 0 end)
problem.linear({ S = 1000, E = 91, N = -90, D = 1, M = -9000, O = -900, R = 10, Y = -1 }, 0)
println(problem.solve("all").map(values)) # expect: [[9, 5, 6, 7, 1, 0, 8, 2]]

dice = new constraints.Problem()
dice.variables(["a", "b"], range(1, 7)).linear({ a = 1, b = 1 }, 10, 11)
println(dice.solve("all").length) # expect: 5
