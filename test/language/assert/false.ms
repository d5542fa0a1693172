assert = require("assert")

assert.false(null)
assert.false(0) # error: Error: expected false, but got 0
