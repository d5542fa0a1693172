class Point
  define initialize()
    self.x = 1
  end
end
Point.count = 2
p = new Point()
println([keys(p), values(p), keys(Point), has(Point, "count")])
# expect: [["x"], [1], ["count"], true]
println([remove(p, "x"), remove(Point, "count"), keys(p), keys(Point)]) # expect: [1, 2, [], []]
