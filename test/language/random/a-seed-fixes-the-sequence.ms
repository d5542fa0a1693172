random = require("random")

for source in [random, random.generator()]
  source.seed(42)
  println([source.float(), source.int(1, 100), source.choice(range(10))])
  println([source.shuffle(range(5)), source.sample(range(50), 3)])
end
# expect: [0.01000812524954231, 58, 1]
# expect: [[2, 1, 3, 0, 4], [24, 41, 5]]
# expect: [0.01000812524954231, 58, 1]
# expect: [[2, 1, 3, 0, 4], [24, 41, 5]]

random.generator(42).float() # value: 0.01000812524954231
