n = 3
class Point
end
try null() catch e println(e.message) end # expect: cannot call null
try "f"() catch e println(e.message) end # expect: cannot call a string
try Point() catch e println(e.message) end # expect: cannot call 'Point', which is a class; make an instance with new Point(…)
n() # error: TypeError: cannot call 'n', which is a number
