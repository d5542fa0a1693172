n = 0
while n < 5
  n += 1
  case n % 2 when 0 then continue end
  print(n)
end
# expect: 135
