# limits: {"depth": 10}
define fail(n) if n == 1 then throw "bottom" else fail(n - 1) end end
for i = 1 to 3
  try fail(10) catch e print(e[0]) end
end
# expect: bbb
