class Point
  define initialize(x)
    self.x = x
    return "ignored"
  end
end
point = new Point(1)
point.y = 2
println(point) # expect: Point { x = 1, y = 2 }
println([type(point), type(Point), point.z]) # expect: ["Point", "class", null]
println(new Point(3)) # expect: Point { x = 3 }
