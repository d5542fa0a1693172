# limits: {"steps": 100}
try
  while true end # error: LimitError: the script took more than 100 steps (limits.steps)
catch e
  println("caught")
finally
  println("finally")
end
