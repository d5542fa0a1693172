made = []
for i = 1 to 2
  made.push(function() i end)
end
for x in ["a", "b"]
  define named() x end
  made.push(named)
end
println(made.map(function(f) f() end)) # expect: [1, 2, "a", "b"]
