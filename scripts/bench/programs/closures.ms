define scaler(factor)
  function(n) n * factor + 1 end
end

define score(items, factor)
  scaled = items.map(scaler(factor))
  kept = scaled.filter(function(n) n % 3 != factor % 3 end)
  kept.reduce(function(sum, n) sum + n end, 0)
end

numbers = range(1000).toList()

# Run
total = 0
for round = 1 to 4000
  total += score(numbers, round % 50)
end
println(total) # expect: 38060357520
