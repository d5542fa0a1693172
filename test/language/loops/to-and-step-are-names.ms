to = 5
step = 2
for i = step to to step step
  print(i)
end
# expect: 24
