print("a", 1, null, [true, "b"]) # expect: a1null[true, "b"]
