global.str = function(x) "record" end
println(str(1)) # expect: record
global["type"] = function(x) "dictionary" end
println(type(1)) # expect: dictionary
