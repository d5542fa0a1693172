println(["banana".includes("nan"), "banana".includes("x"), "".includes("")])
# expect: [true, false, true]
println([
  "banana".indexOf("a"),
  "banana".indexOf("a", 2),
  "banana".indexOf("a", -1),
  "banana".indexOf("x"),
])
# expect: [1, 3, 5, -1]
println(["ab".startsWith("a"), "ab".startsWith("b"), "ab".endsWith("b"), "ab".endsWith("a")])
# expect: [true, false, true, false]
"a".includes(1) # error: TypeError: string.includes expects 'part' to be a string, but got 1
