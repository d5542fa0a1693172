n = 1
define bump()
  n += 10
  0
end
println(n + bump()) # expect: 1
n += bump()
println(n) # expect: 11
