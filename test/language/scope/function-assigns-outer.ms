define set()
  total += 1
  later = "set"
end
total = 1
set()
println([total, later]) # expect: [2, "set"]
later = null
