println([1].push(2).push(3, [4])) # expect: [1, 2, 3, [4]]
[].push() # error: ArgumentError: list.push(item, more...) takes at least 1 argument, but got 0
