json = require("json")

println(json.stringify({ a = [] }, 2))
# expect: {
# expect:   "a": []
# expect: }
println(json.stringify([1], "\t") == "[\n\t1\n]") # expect: true
json.stringify(1, -1) # error: TypeError: json.stringify expects 'indent' to be a whole number from 0 to 10, or up to 10 spaces or tabs, but got -1
