define check(n)
  if n == 2 then throw "two" end
  print(n)
end
try [1, 2, 3].map(check) catch e println(e) end # expect: 1two
