println(["a,,b,".split(","), "a--b".split("--"), "".split(",")])
# expect: [["a", "", "b", ""], ["a", "b"], [""]]
println([" a \t b\n".split(), " ".split(), "a😀".split("")]) # expect: [["a", "b"], [], ["a", "😀"]]
