regex = require("regex")
assert = require("assert")

assert.throws(function() regex.compile("(a") end, "missing closing )")
assert.throws(function() regex.compile("a(?=b)") end, "lookahead")
assert.throws(function() regex.compile("a".repeat(4001)) end, "longer than 4000")
assert.throws(function() regex.compile("(" + "ab".repeat(600) + "){1000}") end, "repeats")
assert.throws(function() regex.compile("(a)".repeat(101)) end, "100 groups")
assert.throws(function() regex.replace("a", "a", "$1") end, "no group")
assert.throws(function() regex.matchAt("a", "a", 2) end, "IndexError")
assert.throws(function() regex.compile('[b-\x{1e900}]'.repeat(99), "i") end, "ignores case")
regex.compile("a", "g") # error: ValueError: 'g' is not a flag; use one of i, m, s
