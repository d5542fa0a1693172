define descend(n)
  mine = n
  read = function() mine end
  if n > 0 then descend(n - 1) end
  print(read())
end
descend(2) # expect: 012
