try
  throw "first"
catch e
  throw e + " again" # error: Error: first again
finally
  println("finally") # expect: finally
end
