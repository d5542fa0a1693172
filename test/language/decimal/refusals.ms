decimal = require("decimal")
assert = require("assert")

for text in ["", ".", "1,5", "0x10", "NaN", "Infinity", "1e99999999999999999999"]
  assert.throws(function() decimal(text) end, "cannot read")
end
assert.throws(function() decimal("1e99") * 10 end, "100 digits before")
assert.throws(function() decimal("1e-200") * 0.1 end, "200 digits after")
assert.throws(function() decimal(9) ** 1e15 end, "100 digits before")
assert.throws(function() decimal("0.1") ** 1e90 end, "200 digits after")
assert.throws(function() decimal(1).round(2, "nearest") end, "halfEven")
assert.throws(function() decimal(1) * null end, "TypeError")
1 % decimal("0.00") # error: ZeroDivisionError: division by zero
