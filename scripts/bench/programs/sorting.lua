local function quicksort(items, low, high)
  if low >= high then return items end
  local pivot = items[(low + high) // 2]
  local i, j = low, high
  while i <= j do
    while items[i] < pivot do i = i + 1 end
    while items[j] > pivot do j = j - 1 end
    if i <= j then
      items[i], items[j] = items[j], items[i]
      i, j = i + 1, j - 1
    end
  end
  quicksort(items, low, j)
  return quicksort(items, i, high)
end

local function scrambled(seed, count)
  local result = {}
  for n = 1, count do
    seed = (seed * 75 + 74) % 65537
    result[n] = seed
  end
  return result
end

local total = 0
for round = 1, 10 do
  local byHand = quicksort(scrambled(round, 40000), 1, 40000)
  local builtIn = scrambled(round, 15000)
  table.sort(builtIn, function(a, b) return a > b end)
  total = total + byHand[round * 1000 + 1] + builtIn[round * 1000 + 1]
end
print(total)
