products = ["bolt", "washer", "hinge", "bracket", "nail"]

define invoice(id)
  lines = []
  for n = 1 to 200
    line = "#{id}-#{n}: " + products[n % 5].upper()
    if n % 3 == 0
      line += " (discounted)"
    end
    lines.push(line + " x " + n * id % 97)
  end
  lines.join("\n")
end

# Run
total = 0
for round = 1 to 2500
  text = invoice(round)
  total += text.length + text.indexOf("-150: ")
end
println(total) # expect: 21221099
