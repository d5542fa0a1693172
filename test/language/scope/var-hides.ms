a = 1
b = 2
define f()
  println(a) # expect: 1
  var a = a + 10
  var b
  println([a, b]) # expect: [11, null]
  function() a = 20 end()
  println(a) # expect: 20
end
f()
println([a, b]) # expect: [1, 2]
