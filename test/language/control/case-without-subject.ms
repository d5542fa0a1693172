n = 7
size = case
  when n < 0, n > 100 then "odd"
  when n then "first true"
  when true then "second true"
end
println(size) # expect: first true
