define quicksort(items, low, high)
  if low >= high
    return items
  end
  pivot = items[(low + high) // 2]
  i = low
  j = high
  while i <= j
    while items[i] < pivot
      i += 1
    end
    while items[j] > pivot
      j -= 1
    end
    if i <= j
      held = items[i]
      items[i] = items[j]
      items[j] = held
      i += 1
      j -= 1
    end
  end
  quicksort(items, low, j)
  quicksort(items, i, high)
end

define scrambled(seed, count)
  result = []
  for n = 1 to count
    seed = (seed * 75 + 74) % 65537
    result.push(seed)
  end
  result
end

# Run
total = 0
for round = 1 to 10
  byHand = quicksort(scrambled(round, 40000), 0, 39999)
  builtIn = scrambled(round, 15000).sort(function(a, b) b - a end)
  total += byHand[round * 1000] + builtIn[round * 1000]
end
println(total) # expect: 504230
