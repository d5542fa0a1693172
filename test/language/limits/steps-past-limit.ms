# limits: {"steps": 5000}
for i = 1 to 5001 end # error: LimitError: the script took more than 5,000 steps (limits.steps)
