try
  1 / 0 # error: ZeroDivisionError: pricing: division by zero
catch e
  e.message = "pricing: " + e.message
  throw e
end
