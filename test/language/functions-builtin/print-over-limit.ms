# limits: {"outputBytes": 10}
a = [1]
for i = 1 to 40
  a = [a, a]
end
# expect: [[[[[[[[[[
println(a) # error: LimitError: the script printed more than 10 bytes (limits.outputBytes)
