# limits: {"steps": 100}
while true # error: LimitError: the script took more than 100 steps (limits.steps)
  while (if true then continue end) end
end
