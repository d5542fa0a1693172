define grow(depth)
  if depth == 0
    return { left = null, right = null }
  end
  return { left = grow(depth - 1), right = grow(depth - 1) }
end

define count(tree)
  if tree.left == null then 1 else 1 + count(tree.left) + count(tree.right) end
end

# Run
longLived = grow(15)
total = 0
for round = 1 to 400
  total += count(grow(12))
end
println(total + count(longLived)) # expect: 3341935
