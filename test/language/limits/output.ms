# limits: {"outputBytes": 6}
println("é123") # expect: é123
print("!") # error: LimitError: the script printed more than 6 bytes (limits.outputBytes)
