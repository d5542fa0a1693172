println(try 1 catch e 2 end) # expect: 1
println(try throw 1 catch e e + 1 end) # expect: 2
println(try 1 finally 3 end) # expect: 1
failed = try
  1 / 0
catch
  "no name needed"
end
println(failed) # expect: no name needed
