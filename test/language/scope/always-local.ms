p = i = x = e = helper = "file"
define f(p)
  p = 0
  for i = 1 to 2 end
  for x in [1] end
  try throw 1 catch e end
  define helper() end
end
f(1)
println([p, i, x, e, helper].unique()) # expect: ["file"]
