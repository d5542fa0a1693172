# limits: {"memoryMb": 8}
list = [1]
while true
  list = list.concat(list) # error: LimitError: the script needs more than 8 MB of memory (limits.memoryMb)
end
