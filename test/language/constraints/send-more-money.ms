constraints = require("constraints")

letters = "SENDMORY".chars()
problem = new constraints.Problem()
problem.variables(letters, range(10)).allDistinct(letters)
problem.constrain(["S", "M"], function(s, m) s > 0 and m > 0 end)
problem.constrain(letters, function(s, e, n, d, m, o, r, y)
  send = 1000 * s + 100 * e + 10 * n + d
  more = 1000 * m + 100 * o + 10 * r + e
  send + more == 10000 * m + 1000 * o + 100 * n + 10 * e + y
end)

println(problem.solve("all").map(values)) # expect: [[9, 5, 6, 7, 1, 0, 8, 2]]
