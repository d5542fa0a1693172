println([[1, 2.5].sum(), [].sum(), ["ab", "c"].sum(function(word) word.length end)])
# expect: [3.5, 0, 3]
[1, "2"].sum() # error: TypeError: cannot sum a string; use join() for text
