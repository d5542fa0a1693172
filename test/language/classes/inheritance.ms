class Shape
  define initialize(size) self.size = size end
  define describe() "#{self.name()} of #{self.size}" end
  define name() "shape" end
end
class Square extends Shape
  define name() "square" end
end
println(new Square(2).describe()) # expect: square of 2
println(new Shape(1).describe()) # expect: shape of 1
