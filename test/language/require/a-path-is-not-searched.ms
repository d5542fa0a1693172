try require("./math") catch e println(e.kind) end # expect: ModuleError
require("./third") # error: ModuleError: cannot find the module './third'
