assert = require("assert")

define half(n)
  n / 2
end
assert.throws(half) # error: ArgumentError: half(n) takes 1 argument, but got 0
