try
  [][0]
catch e
  println(keys(e)) # expect: ["kind", "message", "line"]
  println(e.kind) # expect: IndexError
  println(e.message) # expect: index 0 is out of range for a list of length 0
  println(e.line) # expect: 2
end
