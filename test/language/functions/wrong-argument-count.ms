define one(a) a end
define some(a, b = 1) a end
if false then one() end
try one(1, 2) catch e println(e.message) end # expect: one(a) takes 1 argument, but got 2
try some(1, 2, 3) catch e println(e.message) end # expect: some(a, b) takes 1 to 2 arguments, but got 3
one() # error: ArgumentError: one(a) takes 1 argument, but got 0
