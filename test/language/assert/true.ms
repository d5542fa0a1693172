assert = require("assert")

assert.true(0)
assert.true(null) # error: Error: expected true, but got null
