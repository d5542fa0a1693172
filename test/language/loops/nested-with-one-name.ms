for i = 1 to 2
  for i = 7 to 8
    print(i)
  end
  print(i)
end
# expect: 781782
