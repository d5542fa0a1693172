json = require("json")

taxPercent = { DK = 25, DE = 19, GB = 20 }

define price(order)
  net = 0
  for line in order.lines
    amount = line.cents * line.quantity
    if line.category == "books" and line.quantity >= 3
      amount -= amount // 10
    end
    net += amount
  end
  if order.customer.tier == "gold" or order.coupon == "SPRING"
    net -= net // 20
  end
  tax = net * (taxPercent[order.customer.country] or 0) // 100
  shipping = if net > 20000 then 0 else 495 end
  return { id = order.id, gross = net + tax + shipping, review = net > 30000 }
end

define sampleOrder(id)
  lines = []
  for n = 0 to id % 6
    category = ["books", "tools", "food"][(id + n) % 3]
    lines.push({ category = category, cents = 199 + id * (n + 7) % 5000, quantity = 1 + n % 4 })
  end
  tier = if id % 5 == 0 then "gold" else "basic" end
  customer = { tier = tier, country = ["DK", "DE", "GB", "US"][id % 4] }
  sample = { id = id, customer = customer, lines = lines }
  if id % 7 == 0
    sample.coupon = "SPRING"
  end
  sample
end

orders = json.parse(json.stringify(range(1000).map(sampleOrder)))

# Run
total = 0
for round = 1 to 1000
  for each in orders
    quote = price(each)
    if not quote.review
      total += quote.gross
    end
  end
end
println(total) # expect: 11093407000
