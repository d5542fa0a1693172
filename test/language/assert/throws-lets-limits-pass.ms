assert = require("assert")

assert.throws(function() "x".repeat(1e9) end) # error: LimitError: the script needs more than 64 MB of memory (limits.memoryMb)
