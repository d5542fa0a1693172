assert = require("assert")

assert.equal([1, { a = 2 }], [1, { a = 2 }])
assert.equal("1", 1) # error: Error: expected 1, but got "1"
