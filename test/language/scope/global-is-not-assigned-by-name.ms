global.n = 1
define f() n += 1 end
println([f(), f(), global.n]) # expect: [2, 2, 1]
