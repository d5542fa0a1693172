format("{:999999999999}", 1) # error: LimitError: the script needs more than 64 MB of memory (limits.memoryMb)
