json = require("json")

println(json.parse('{"b": [1, 2.5e1, null], "1": true, "__proto__": "x"}'))
# expect: { b = [1, 25, null], "1" = true, __proto__ = "x" }
