println(7 + 2) # expect: 9
println(7 - 9) # expect: -2
println(7 * 2) # expect: 14
println(7 / 2) # expect: 3.5
println(6 / 2) # expect: 3
println(- -3) # expect: 3
println(2 ** 10) # expect: 1024
println(2 ** -1) # expect: 0.5
println((-2) ** 3) # expect: -8
println(0 ** 0) # expect: 1
