println([range(3).toList(), range(2, 5).toList(), range(5, 0, -2).toList()])
# expect: [[0, 1, 2], [2, 3, 4], [5, 3, 1]]
println([range(0).toList(), range(-1).toList(), range(1, 5, -1).toList()]) # expect: [[], [], []]
