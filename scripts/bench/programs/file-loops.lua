local size = 4000
local total = 0

for i = 1, size do
  for j = 1, size do
    if (i + j) % 3 == 0 then
      total = total + i * j % 7
    else
      total = total + 1
    end
  end
end
print(total)
