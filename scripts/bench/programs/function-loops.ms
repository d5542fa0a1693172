define mandelbrot(size, limit)
  total = 0
  for row = 0 to size - 1
    for column = 0 to size - 1
      real = 2 * column / size - 1.5
      imaginary = 2 * row / size - 1
      x = 0
      y = 0
      turns = 0
      while turns < limit and x * x + y * y <= 4
        nextX = x * x - y * y + real
        y = 2 * x * y + imaginary
        x = nextX
        turns += 1
      end
      total += turns
    end
  end
  total
end

# Run
println(mandelbrot(600, 100)) # expect: 15819113
