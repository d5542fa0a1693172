words = ["bb", "c", "aa", "a"]
println(words.sortBy(function(word) word.length end)) # expect: ["c", "a", "bb", "aa"]
println(words.sortBy(function(word) [-word.length, word] end)) # expect: ["aa", "bb", "a", "c"]
