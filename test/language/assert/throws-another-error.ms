assert = require("assert")

assert.throws(function() 1 / 0 end, "TypeError") # error: Error: expected an error matching 'TypeError', but got ZeroDivisionError: division by zero
