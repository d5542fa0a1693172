list = [1, 2, 3]
println([list.pop(), list.shift(), list, [].pop(), [].shift()]) # expect: [3, 1, [2], null, null]
