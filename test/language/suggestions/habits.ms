try nil catch e println(e.message) end # expect: unknown name 'nil'; in Mass, write null
try len([]) catch e println(e.message) end # expect: unknown name 'len'; in Mass, write x.length
try [].append(1) catch e println(e.message) end # expect: a list has no method 'append'; did you mean 'push'?
try [].length() catch e println(e.message) end # expect: 'length' is a property; write it without parentheses
try "a".upper catch e println(e.message) end # expect: 'upper' is a method of a string; call it with upper(…)
math.sqrt(4) # error: NameError: unknown name 'math'; load the module first: math = require("math")
