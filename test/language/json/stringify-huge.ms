json = require("json")

# limits: {"memoryMb": 8}
a = ["x".repeat(1000)]
for i = 1 to 40
  a = [a, a]
end
json.stringify(a) # error: LimitError: the script needs more than 8 MB of memory (limits.memoryMb)
