words = []
for n = 0 to 4999
  words.push("word#{n}")
end

define sumOfSquaredCounts(seed)
  counts = {}
  for turn = 1 to 50000
    seed = (seed * 75 + 74) % 65537
    word = words[seed % 5000]
    counts[word] = (counts[word] or 0) + 1
  end
  sum = 0
  for key in counts
    sum += counts[key] * counts[key]
  end
  sum
end

# Run
total = 0
for round = 1 to 40
  total += sumOfSquaredCounts(round)
end
println(total) # expect: 20480970
