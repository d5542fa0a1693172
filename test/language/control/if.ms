define sign(n)
  if n < 0
    "negative"
  elsif n == 0
    "zero"
  elsif n < 10
    "small"
  else
    "large"
  end
end
println([-1, 0, 5, 50].map(sign)) # expect: ["negative", "zero", "small", "large"]
