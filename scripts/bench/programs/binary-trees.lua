local function grow(depth)
  if depth == 0 then return {} end
  return { left = grow(depth - 1), right = grow(depth - 1) }
end

local function count(tree)
  if not tree.left then return 1 end
  return 1 + count(tree.left) + count(tree.right)
end

local longLived = grow(15)
local total = 0
for _ = 1, 400 do
  total = total + count(grow(12))
end
print(total + count(longLived))
