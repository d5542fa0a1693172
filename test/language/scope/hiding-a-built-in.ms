define f()
  type = type(1)
  type + "!"
end
println(f()) # expect: number!
println(type(f)) # expect: function
