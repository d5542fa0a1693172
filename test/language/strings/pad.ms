println([
  "7".padStart(3, "0"),
  "a".padEnd(3),
  "a".padStart(4, "xy"),
  "abc".padEnd(2),
  "a".padEnd(3, ""),
])
# expect: ["007", "a  ", "xyxa", "abc", "a"]
"a".padStart(1e12) # error: LimitError: the script needs more than 64 MB of memory (limits.memoryMb)
