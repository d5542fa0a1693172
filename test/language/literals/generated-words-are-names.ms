define f(room, count, s, m, t0, a0, v0, c0, e)
  [room, count, s, m, t0, a0, v0, c0, e]
end
println(f(1, 2, 3, 4, 5, 6, 7, 8, 9)) # expect: [1, 2, 3, 4, 5, 6, 7, 8, 9]
realm # error: NameError: unknown name 'realm'
