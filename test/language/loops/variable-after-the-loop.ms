for i = 1 to 3
end
println(i) # expect: 3
for x in ["a", "b"]
  x += "!"
end
println(x) # expect: b!
for never in [] end
never # error: NameError: 'never' is used before it is set
