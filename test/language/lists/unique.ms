println([1, "1", 1, null, null, [0], [-0], { a = 1, b = 2 }, { b = 2, a = 1 }].unique())
# expect: [1, "1", null, [0], { a = 1, b = 2 }]
class Point
end
p = new Point()
println([p, new Point(), p, range(2), range(2)].unique().length) # expect: 3
