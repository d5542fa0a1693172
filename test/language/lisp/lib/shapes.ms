class Square
  define initialize(side) self.side = side end
  define area() self.side * self.side end
end
{ Square = Square, twice = function(f, x) f(f(x)) end }
