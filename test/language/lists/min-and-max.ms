println([[2, 1, 3].min(), [2, 1, 3].max(), [].min(), [].max(), [[1, 2], [1, 3]].max()])
# expect: [1, 3, null, null, [1, 3]]
size = function(word) word.length end
println([["bb", "z", "a"].min(size), ["bb", "z", "cc"].max(size)]) # expect: ["z", "bb"]
