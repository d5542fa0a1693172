n = 3
while n > 0
  print(n)
  n -= 1
end
while false
  print("never")
end
# expect: 321
