define fibonacci(n)
  if n < 2 then n else fibonacci(n - 1) + fibonacci(n - 2) end
end

define tak(x, y, z)
  if y < x then tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) else z end
end

# Run
println(fibonacci(33) + tak(27, 18, 9)) # expect: 3524596
