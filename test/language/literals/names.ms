größe = 1
数 = 2
_x9 = 3
X9 = 4
x9 = 5
println(größe + 数 + _x9) # expect: 6
println(X9 - x9) # expect: -1
