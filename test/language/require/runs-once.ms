require("lib/loud").n = 1 # expect: loading
println(require("./lib/../lib/loud.ms").n) # expect: 1
require("lib/silent") # expect: no value
println(require("lib/silent.ms")) # expect: null
