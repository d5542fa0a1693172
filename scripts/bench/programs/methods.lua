local function class(parent)
  local made = setmetatable({}, parent)
  made.__index = made
  return made
end

local Shape = class(nil)
function Shape:new(width, height) return setmetatable({ width = width, height = height }, self) end
function Shape:cost(rate) return self:area() * rate + 1 end

local Rectangle = class(Shape)
function Rectangle:area() return self.width * self.height end

local Triangle = class(Shape)
function Triangle:area() return self.width * self.height / 2 end

local Frame = class(Rectangle)
function Frame:area() return Rectangle.area(self) - (self.width - 2) * (self.height - 2) end

local function totalCost(items, rate)
  local sum = 0
  for i = 1, #items do
    sum = sum + items[i]:cost(rate)
  end
  return sum
end

local shapes = {}
for n = 1, 300 do
  shapes[#shapes + 1] = Rectangle:new(n, 3)
  shapes[#shapes + 1] = Triangle:new(n, 4)
  shapes[#shapes + 1] = Frame:new(n + 2, 5)
end

local total = 0
for round = 1, 6000 do
  total = total + totalCost(shapes, round % 5)
end
print(math.floor(total))
