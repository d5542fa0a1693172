define counter()
  n = 0
  { up = function() n += 1 end, read = function() n end }
end
a = counter()
b = counter()
a.up()
a.up()
b.up()
println([a.read(), b.read()]) # expect: [2, 1]
