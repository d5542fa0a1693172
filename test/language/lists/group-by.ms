println([1, 2, 3].groupBy(function(n) n % 2 end)) # expect: { "1" = [1, 3], "0" = [2] }
println(keys([{ k = "__proto__" }, {}].groupBy(function(row) row.k end)))
# expect: ["__proto__", "null"]
[1].groupBy(function(n) [n] end) # error: TypeError: a key must be a string, a number or a boolean, but got a list
