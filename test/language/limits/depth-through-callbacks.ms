# limits: {"depth": 50}
define f(n) [n].map(f) end # error: LimitError: calls are nested more than 50 deep (limits.depth)
f(1)
