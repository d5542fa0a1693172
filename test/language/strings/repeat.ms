println(["ab".repeat(3), "ab".repeat(0), "".repeat(1e300)]) # expect: ["ababab", "", ""]
"a".repeat(-1) # error: ValueError: cannot repeat a string -1 times
