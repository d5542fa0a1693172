local function countPrimes(limit)
  local isPrime = {}
  for n = 1, limit do
    isPrime[n] = true
  end
  local count = 0
  for n = 2, limit do
    if isPrime[n] then
      count = count + 1
      for multiple = n * 2, limit, n do
        isPrime[multiple] = false
      end
    end
  end
  return count
end

local total = 0
for round = 1, 15 do
  total = total + countPrimes(300000 + round)
end
print(total)
