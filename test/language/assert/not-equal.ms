assert = require("assert")

assert.notEqual(1, "1")
assert.notEqual([1], [1]) # error: Error: expected a value other than [1], but got [1]
