define f(a)
  read = function() function() [a, b] end end
  a = 2
  b = 3
  read()()
end
println(f(1)) # expect: [2, 3]
