try "s".a = 1 catch e println(e.message) end # expect: cannot set 'a' on a string
[1].length = 0 # error: TypeError: cannot set 'length' on a list
