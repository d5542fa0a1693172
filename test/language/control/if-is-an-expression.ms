println(1 + if true then 2 else 3 end) # expect: 3
println(if false then 1 end) # expect: null
println(if true then else 1 end) # expect: null
println(if true then a = 4 end) # expect: 4
