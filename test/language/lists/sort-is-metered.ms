# limits: {"steps": 20000}
list = range(3000).map(function(n) n * 7919 % 3001 end)
list.sort() # error: LimitError: the script took more than 20,000 steps (limits.steps)
