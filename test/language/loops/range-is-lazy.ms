for i in range(1e15)
  if i == 2 then break end
end
println(i) # expect: 2
