total = 1
define f(amount)
  try amuont catch e println(e.message) end # expect: unknown name 'amuont'; did you mean 'amount'?
end
f(1)
try prinln(1) catch e println(e.message) end # expect: unknown name 'prinln'; did you mean 'println'?
totl # error: NameError: unknown name 'totl'; did you mean 'total'?
