println(42) # expect: 42
println(3.25) # expect: 3.25
println(2.0) # expect: 2
println(1_000_000) # expect: 1000000
println(1.5e3) # expect: 1500
println(25e-2) # expect: 0.25
println(0xff) # expect: 255
println(010) # expect: 10
println(-0) # expect: 0
println(9007199254740992) # expect: 9007199254740992
println(0.1 + 0.2) # expect: 0.30000000000000004
println(1e308 * 10) # expect: Infinity
