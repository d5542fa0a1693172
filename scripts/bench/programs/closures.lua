local function map(items, transform)
  local result = {}
  for i = 1, #items do result[i] = transform(items[i]) end
  return result
end

local function filter(items, test)
  local result, count = {}, 0
  for i = 1, #items do
    local item = items[i]
    if test(item) then
      count = count + 1
      result[count] = item
    end
  end
  return result
end

local function reduce(items, combine, result)
  for i = 1, #items do result = combine(result, items[i]) end
  return result
end

local function scaler(factor)
  return function(n) return n * factor + 1 end
end

local function score(items, factor)
  local scaled = map(items, scaler(factor))
  local kept = filter(scaled, function(n) return n % 3 ~= factor % 3 end)
  return reduce(kept, function(sum, n) return sum + n end, 0)
end

local numbers = {}
for n = 0, 999 do numbers[n + 1] = n end

local total = 0
for round = 1, 4000 do
  total = total + score(numbers, round % 50)
end
print(total)
