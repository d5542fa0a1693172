println([str(1.5), str(null), str("a"), str([1])]) # expect: ["1.5", "null", "a", "[1]"]
