for x = 0 to 0.3 step 0.1
  println(x)
end
# expect: 0
# expect: 0.1
# expect: 0.2
# expect: 0.3

for x = 0.3 to 0.05 step -0.2
  println(x > 0.05)
end
# expect: true
# expect: true
