assert = require("assert")

assert.equal(2, 3, "the total") # error: Error: the total: expected 3, but got 2
