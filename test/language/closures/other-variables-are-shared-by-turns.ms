made = []
for i = 1 to 2
  double = i * 2
  made.push(function() double end)
end
println(made.map(function(f) f() end)) # expect: [4, 4]
