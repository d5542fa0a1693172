json = require("json")

println(json.stringify({ a = [1, null, "x\n"], toJSON = range(2) }))
# expect: {"a":[1,null,"x\n"],"toJSON":[0,1]}
