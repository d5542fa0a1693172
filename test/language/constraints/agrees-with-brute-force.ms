constraints = require("constraints")
assert = require("assert")
random = require("random").generator(7)

total = 0
for round = 1 to 60
  domains = range(4).map(function(name) random.sample(range(5), random.int(1, 5)) end)
  modulus = random.int(2, 4)
  low = random.int(-3, 6)
  passes = function(a, b, c) (a * b + c) % modulus != 0 end

  problem = new constraints.Problem()
  for name in range(4)
    problem.variable(name, domains[name])
  end
  problem.allDistinct([0, 1, 2]).constrain([0, 1, 2], passes).constrain([3, 1, 0], passes)
  problem.linear({ "1" = 2, "3" = -1 }, low, low + 3)

  expected = []
  for n in range(625)
    v = [n // 125, n // 25 % 5, n // 5 % 5, n % 5]
    fits = range(4).all(function(name) domains[name].includes(v[name]) end) and
      v.slice(0, 3).unique().length == 3 and range(low, low + 4).includes(2 * v[1] - v[3])
    if fits and passes(v[0], v[1], v[2]) and passes(v[3], v[1], v[0]) then expected.push(v) end
  end

  assert.equal(problem.solve("all").map(values).sort(), expected)
  total += expected.length
end
println(total > 60) # expect: true
