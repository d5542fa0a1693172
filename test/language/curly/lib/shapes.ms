class Square
  define initialize(side)
    self.side = side
  end

  define area()
    self.side * self.side
  end
end

define truth(x)
  if x then "true in Mass" end
end

{ Square = Square, truth = truth, which = require("./which") }
