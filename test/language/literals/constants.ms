println(null) # expect: null
println(true) # expect: true
println(false) # expect: false
