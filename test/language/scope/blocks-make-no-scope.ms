if true then a = 1 end
for i = 1 to 1
  b = 2
end
try c = 3 finally end
println([a, b, c]) # expect: [1, 2, 3]
