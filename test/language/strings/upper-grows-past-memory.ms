# limits: {"memoryMb": 8}
"ß".repeat(4000000).upper() # error: LimitError: the script needs more than 8 MB of memory (limits.memoryMb)
