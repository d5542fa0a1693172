define last()
  1
  2
end
define empty() end
define bare()
  return
  1
end
define early(items)
  for item in items
    if item > 1 then return item end
  end
  "none"
end
define assigns() local = 5 end
println([last(), empty(), bare(), early([1, 2, 3]), early([]), assigns()]) # expect: [2, null, null, 2, "none", 5]
