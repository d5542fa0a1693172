# limits: {"timeMs": 50}
while true end # error: LimitError: the script ran for more than 50 ms (limits.timeMs)
