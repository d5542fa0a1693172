define replaced()
  try throw "lost" finally return "finally" end
end
define kept()
  n = 1
  try return n finally n = 2 end
end
println([replaced(), kept()]) # expect: ["finally", 1]
try
  try throw "first" finally throw "second" end
catch e
  println(e) # expect: second
end
