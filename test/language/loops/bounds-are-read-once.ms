last = 3
for i = 1 to last
  print(i)
  last = 10
  i = 100
end
# expect: 123
