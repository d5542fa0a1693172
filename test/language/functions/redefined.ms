println(f()) # expect: 1
define f() 1 end
println(f()) # expect: 1
define f() 2 end
println(f()) # expect: 2
