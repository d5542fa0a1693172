range(1e12).toList() # error: LimitError: the script needs more than 64 MB of memory (limits.memoryMb)
