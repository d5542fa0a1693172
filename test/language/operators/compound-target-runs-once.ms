items = [{ n = 1 }]
define owner()
  println("owner")
  items
end
define index()
  println("index")
  0
end
owner()[index()].n += 5
# expect: owner
# expect: index
println(items) # expect: [{ n = 6 }]
