# limits: {"steps": 3000000}
regex = require("regex")

println(regex.test('(a+)+$', "a".repeat(100000) + "!")) # expect: false

text = "word ".repeat(20000)
println(regex.findAll('\w+', text).length) # expect: 20000

absent = regex.compile("never")
for offset in range(20000)
  absent.matchAt(text, offset)
end
