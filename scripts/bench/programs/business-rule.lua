local taxPercent = { DK = 25, DE = 19, GB = 20 }

local function price(order)
  local net = 0
  local lines = order.lines
  for i = 1, #lines do
    local line = lines[i]
    local amount = line.cents * line.quantity
    if line.category == "books" and line.quantity >= 3 then
      amount = amount - amount // 10
    end
    net = net + amount
  end
  if order.customer.tier == "gold" or order.coupon == "SPRING" then
    net = net - net // 20
  end
  local tax = net * (taxPercent[order.customer.country] or 0) // 100
  local shipping = net > 20000 and 0 or 495
  return { id = order.id, gross = net + tax + shipping, review = net > 30000 }
end

local function sampleOrder(id)
  local lines = {}
  for n = 0, id % 6 do
    local category = ({ "books", "tools", "food" })[(id + n) % 3 + 1]
    lines[n + 1] = { category = category, cents = 199 + id * (n + 7) % 5000, quantity = 1 + n % 4 }
  end
  local tier = id % 5 == 0 and "gold" or "basic"
  local customer = { tier = tier, country = ({ "DK", "DE", "GB", "US" })[id % 4 + 1] }
  local sample = { id = id, customer = customer, lines = lines }
  if id % 7 == 0 then sample.coupon = "SPRING" end
  return sample
end

-- Lua has no JSON of its own, so the orders are used as they were built.
local orders = {}
for id = 0, 999 do orders[id + 1] = sampleOrder(id) end

local total = 0
for _ = 1, 1000 do
  for i = 1, #orders do
    local quote = price(orders[i])
    if not quote.review then total = total + quote.gross end
  end
end
print(total)
