println(["abc"[0], "abc"[-1], "😀b"[2]]) # expect: ["a", "c", "b"]
try "abc"[3] catch e println(e.kind) end # expect: IndexError
"abc"[0] = "x" # error: TypeError: cannot set an item of a string
