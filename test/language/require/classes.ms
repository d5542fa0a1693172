shapes = require("lib/shapes")
class Square extends shapes.Shape
  define name() "square " + super() end
end
println([new shapes.Shape().name(), new Square().name()]) # expect: ["shape", "square shape"]
