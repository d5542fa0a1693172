o = { n = 1 }
try o.n() catch e println(e.message) end # expect: cannot call 'n', which is a number
o.run() # error: NameError: an object has no method 'run'
