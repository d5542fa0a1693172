define count(from, last, by)
  seen = []
  for i = from to last step by
    seen.push(i)
  end
  seen
end
println(count(1, 7, 3)) # expect: [1, 4, 7]
println(count(3, 1, -1)) # expect: [3, 2, 1]
println(count(1, 3, -1)) # expect: []
println(count(2, 2, 1)) # expect: [2]
println(count(0, 1, 0.1).length) # expect: 11
for i = 3 to 1
  println("never")
end
