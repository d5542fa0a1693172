# limits: {"memoryMb": 8}
text = "x"
while true text += text end # error: LimitError: the script needs more than 8 MB of memory (limits.memoryMb)
