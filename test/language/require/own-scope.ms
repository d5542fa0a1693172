count = 100
mine = 1
global.shared = "from main"
module = require("lib/scoped")
module.up()
println([module.up(), count]) # expect: [2, 100]
println([module.seen, answer]) # expect: ["from main", "from module"]
try module.peek() catch e println(e.message) end # expect: unknown name 'mine'
private # error: NameError: unknown name 'private'
