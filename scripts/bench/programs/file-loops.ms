size = 4000
total = 0

# Run
for i = 1 to size
  for j = 1 to size
    if (i + j) % 3 == 0
      total += i * j % 7
    else
      total += 1
    end
  end
end
println(total) # expect: 24384382
