written = { a = 1, b = null, f = str }
computed = {}
for key in written
  computed[key] = written[key]
end
trimmed = { gone = 1, a = 1, b = null, f = str }
remove(trimmed, "gone")

for o in [written, computed, trimmed]
  o.a += 1
  o.c = o.f(o.a)
  println([o.a, o.b, o.gone, has(o, "b"), has(o, "gone"), o.c, keys(o).join("")])
end
# expect: [2, null, null, true, false, "2", "abfc"]
# expect: [2, null, null, true, false, "2", "abfc"]
# expect: [2, null, null, true, false, "2", "abfc"]
println([written == computed, computed == trimmed]) # expect: [true, true]
