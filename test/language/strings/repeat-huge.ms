"x".repeat(1e9) # error: LimitError: the script needs more than 64 MB of memory (limits.memoryMb)
