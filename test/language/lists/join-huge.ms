piece = "x".repeat(100000)
range(100000).map(function(n) piece end).join() # error: LimitError: the script needs more than 64 MB of memory (limits.memoryMb)
