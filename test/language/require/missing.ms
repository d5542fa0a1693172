try require("") catch e println(e.message) end # expect: '' is not a valid module name
require("maths") # error: ModuleError: cannot find the module 'maths'; did you mean 'math'?
