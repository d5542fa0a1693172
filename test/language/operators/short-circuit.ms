define seen(value)
  println(value)
  value
end
seen(false) and seen(1) # expect: false
seen(2) or seen(3) # expect: 2
if seen(null) or not (seen(4) and seen(false) and seen(5)) then println("taken") end
# expect: null
# expect: 4
# expect: false
# expect: taken
