local words = {}
for n = 0, 4999 do
  words[n + 1] = "word" .. n
end

local function sumOfSquaredCounts(seed)
  local counts = {}
  for _ = 1, 50000 do
    seed = (seed * 75 + 74) % 65537
    local word = words[seed % 5000 + 1]
    counts[word] = (counts[word] or 0) + 1
  end
  local sum = 0
  for _, count in pairs(counts) do
    sum = sum + count * count
  end
  return sum
end

local total = 0
for round = 1, 40 do
  total = total + sumOfSquaredCounts(round)
end
print(total)
