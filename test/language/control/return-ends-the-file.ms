# value: 2
for i = 1 to 5
  if i == 2 then return i end
end
println("not reached")
