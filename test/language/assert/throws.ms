assert = require("assert")

define fail()
  throw "no funds left"
end
println(assert.throws(fail, "funds")) # expect: no funds left
println(assert.throws(function() 1 / 0 end, "ZeroDivisionError").message) # expect: division by zero
assert.throws(function() 1 end) # error: Error: expected an error, but got 1
