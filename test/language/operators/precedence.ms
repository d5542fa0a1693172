println(1 + 2 * 3) # expect: 7
println((1 + 2) * 3) # expect: 9
println(10 - 3 - 2) # expect: 5
println(12 / 3 * 2) # expect: 8
println(-2 ** 2) # expect: -4
println(2 ** 3 ** 2) # expect: 512
println(1 + 1 < 3 == true) # expect: true
println(not 1 == 2) # expect: true
println(!1 == 2) # expect: false
println(true or false and false) # expect: true
println(not true or true) # expect: true
