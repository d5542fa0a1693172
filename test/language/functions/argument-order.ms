define seen(value)
  print(value)
  value
end
define pick()
  print("f")
  function(a, b) print("!") end
end
pick()(seen(1), seen(2)) # expect: f12!
