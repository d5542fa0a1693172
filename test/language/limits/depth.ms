# limits: {"depth": 50}
define nest(n)
  if n == 1 then "bottom" else nest(n - 1) end # error: LimitError: calls are nested more than 50 deep (limits.depth)
end
println(nest(50)) # expect: bottom
nest(51)
