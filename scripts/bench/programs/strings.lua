local products = { "bolt", "washer", "hinge", "bracket", "nail" }

local function invoice(id)
  local lines = {}
  for n = 1, 200 do
    local line = id .. "-" .. n .. ": " .. products[n % 5 + 1]:upper()
    if n % 3 == 0 then
      line = line .. " (discounted)"
    end
    lines[n] = line .. " x " .. n * id % 97
  end
  return table.concat(lines, "\n")
end

local total = 0
for round = 1, 2500 do
  local text = invoice(round)
  total = total + #text + text:find("-150: ", 1, true) - 1
end
print(total)
