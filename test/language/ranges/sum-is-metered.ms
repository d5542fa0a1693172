# limits: {"steps": 1000}
range(1e12).sum() # error: LimitError: the script took more than 1,000 steps (limits.steps)
