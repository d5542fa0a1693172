println("a.b.c".replace(".", "$&")) # expect: a$&b$&c
println([
  "aaa".replace("aa", "b"),
  "ab".replace("", "-"),
  "".replace("", "-"),
  "a".replace("z", "y"),
])
# expect: ["ba", "-a-b-", "-", "a"]
