class Empty
end
class Point
  define initialize(x) end
end
try new Empty(1) catch e println(e.message) end # expect: Empty, which has no 'initialize', takes 0 arguments, but got 1
try new Point() catch e println(e.message) end # expect: Point.initialize(x) takes 1 argument, but got 0
new println() # error: TypeError: 'new' needs a class, but got a function
