constraints = require("constraints")

# Arto Inkala's puzzle of 2012.
puzzle = "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4.."

problem = new constraints.Problem()
cells = range(81)
for cell in cells
  problem.variable(cell, if puzzle[cell] == "." then range(1, 10) else [number(puzzle[cell])] end)
end
for n in range(9)
  problem.allDistinct(cells.filter(function(cell) cell // 9 == n end))
  problem.allDistinct(cells.filter(function(cell) cell % 9 == n end))
  problem.allDistinct(cells.filter(function(cell) cell // 27 * 3 + cell % 9 // 3 == n end))
end

println(values(problem.solve()).join())
# expect: 812753649943682175675491283154237896369845721287169534521974368438526917796318452
