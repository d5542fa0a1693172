assert = require("assert")
bad = ["", " ", "1 2", "1,000", "1__0", "_1", "1_", "Infinity", "NaN", "0x", "1e", "--1", "."]
println(bad.map(function(text) assert.throws(function() number(text) end).kind end).unique())
# expect: ["ValueError"]
number("12px") # error: ValueError: cannot read '12px' as a number
