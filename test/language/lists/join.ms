println([[1, "a", null, [2]].join("-"), ["a", "b"].join(), [].join(",")])
# expect: ["1-a--[2]", "ab", ""]
