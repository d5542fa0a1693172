define walk(items)
  seen = []
  for item in items
    seen.push(item)
  end
  seen
end
println(walk([1, null, false])) # expect: [1, null, false]
println(walk("a😀b")) # expect: ["a", "😀", "b"]
println(walk({ b = 1, "2" = 2, a = 3, "1" = 4 })) # expect: ["b", "2", "a", "1"]
println(walk(range(3))) # expect: [0, 1, 2]
println([walk([]), walk(""), walk({})]) # expect: [[], [], []]
