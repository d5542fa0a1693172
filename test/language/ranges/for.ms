for n in range(1, 6, 2)
  print(n)
end
# expect: 135
