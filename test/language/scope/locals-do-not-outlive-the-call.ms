define f(first)
  if first then kept = 1 end
  kept # error: NameError: 'kept' is used before it is set
end
f(true)
f(false)
