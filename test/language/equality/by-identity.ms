class Point
end
point = new Point()
println([point == point, point == new Point(), point == {}, [point] == [point]]) # expect: [true, false, false, true]
define make() function() 1 end end
println([make == make, make() == make(), Point == Point]) # expect: [true, false, true]
