class Shape
  define initialize(width, height)
    self.width = width
    self.height = height
  end

  define cost(rate) self.area() * rate + 1 end
end

class Rectangle extends Shape
  define area() self.width * self.height end
end

class Triangle extends Shape
  define area() self.width * self.height / 2 end
end

class Frame extends Rectangle
  define area() super() - (self.width - 2) * (self.height - 2) end
end

define totalCost(items, rate)
  sum = 0
  for item in items
    sum += item.cost(rate)
  end
  sum
end

shapes = []
for n = 1 to 300
  shapes.push(new Rectangle(n, 3))
  shapes.push(new Triangle(n, 4))
  shapes.push(new Frame(n + 2, 5))
end

# Run
total = 0
for round = 1 to 6000
  total += totalCost(shapes, round % 5)
end
println(total) # expect: 3834000000
