text = "x".repeat(100000)
text.replace("x", text) # error: LimitError: the script needs more than 64 MB of memory (limits.memoryMb)
