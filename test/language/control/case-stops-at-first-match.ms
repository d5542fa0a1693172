define seen(value)
  print(value)
  value
end
case seen(2)
when seen(1), seen(2), seen(3) then print("!")
when seen(2) then print("?")
end
# expect: 212!
