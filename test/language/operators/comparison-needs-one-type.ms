try 1 < "2" catch e println(e.message) end # expect: cannot compare a number with a string
try [1] <= [2] catch e println(e.message) end # expect: cannot compare a list with a list
null > 0 # error: TypeError: cannot compare null with a number
