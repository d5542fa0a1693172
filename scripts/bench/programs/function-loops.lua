local function mandelbrot(size, limit)
  local total = 0
  for row = 0, size - 1 do
    for column = 0, size - 1 do
      local real = 2 * column / size - 1.5
      local imaginary = 2 * row / size - 1
      local x, y, turns = 0.0, 0.0, 0
      while turns < limit and x * x + y * y <= 4 do
        x, y = x * x - y * y + real, 2 * x * y + imaginary
        turns = turns + 1
      end
      total = total + turns
    end
  end
  return total
end

print(mandelbrot(600, 100))
