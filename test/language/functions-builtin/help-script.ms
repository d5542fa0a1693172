class Shape
  define scale(factor, origin = 0)
  end
end
class Square extends Shape
end
println(help(function(a, b = 1) a end).endsWith("(a, b?)")) # expect: true
println(help(Square).split("\n")[0]) # expect: class Square extends Shape
println(help(new Square()).includes("scale(factor, origin?)")) # expect: true
