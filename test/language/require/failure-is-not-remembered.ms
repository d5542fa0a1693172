try require("lib/failing") catch e println(e) end # expect: not ready
global.ready = true
println(require("lib/failing")) # expect: ready
try require("lib/broken") catch e println(e.kind) end # expect: SyntaxError
