class Point
end
class Child extends Point
end
Point.made = 0
Point.create = function()
  self.made += 1
  new self()
end
println(type(Point.create())) # expect: Point
println([Point.made, Point["made"], new Point().made, Child.made]) # expect: [1, 1, null, null]
