define f()
  for i = 1 to 2
    i
  end
end
println(f()) # expect: null
