a = b = 3
println((a += 2)) # expect: 5
println((a -= 1)) # expect: 4
println((a *= b)) # expect: 12
println((a /= 8)) # expect: 1.5
println((b %= 2)) # expect: 1
text = "a"
text += 1
println(text) # expect: a1
